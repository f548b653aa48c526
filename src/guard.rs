//! Keeps a panic or an endless loop in a library that reads a format from ending the program.

use std::sync::Once;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};

const THREAD: &str = "guarded reader";
/// In bytes. The library recurses through nested objects, and an overflow cannot be caught.
const STACK: usize = 64 << 20;
/// In seconds. A sound file takes under a hundredth of this.
const LEAST_PATIENCE: u64 = 60;
const BYTES_A_SECOND: u64 = 100_000;

/// For one format.
pub struct Guard {
    pub format: &'static str,
    /// What to do about a file that cannot be read.
    pub help: &'static str,
    /// Makes an error of the right kind from a message and a help.
    pub error: fn(Text, Text) -> Error,
}

impl Guard {
    pub fn damaged(&self, what: impl Into<Text>) -> Error {
        self.refusal(text!("the {} is damaged: {}", self.format, what.into()))
    }

    fn refusal(&self, message: Text) -> Error {
        (self.error)(message, self.help.into())
    }

    /// Does `work` on a file of `size` bytes.
    pub fn run<T: Send + 'static>(
        &self,
        size: usize,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run_within(
            Duration::from_secs(LEAST_PATIENCE + size as u64 / BYTES_A_SECOND),
            work,
        )
    }

    /// Does `work` on a thread of its own, which is left behind if it outlasts the `patience`.
    pub fn run_within<T: Send + 'static>(
        &self,
        patience: Duration,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        hush_panics();
        let (sender, receiver) = channel();
        let builder = thread::Builder::new().name(THREAD.into()).stack_size(STACK);
        if let Err(cause) = builder.spawn(move || _ = sender.send(work())) {
            return Err((self.error)(
                text!("could not start to read the {}: {}", self.format, cause),
                "close other programs, and try again".into(),
            ));
        }
        match receiver.recv_timeout(patience) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Disconnected) => Err(self.damaged("its contents make no sense")),
            Err(RecvTimeoutError::Timeout) => {
                let message = text!(
                    "the {} was still not read after {} seconds",
                    self.format,
                    patience.as_secs()
                );
                Err(self.refusal(message))
            }
        }
    }
}

/// A panic on that thread becomes an error, so it is not printed too. All others are.
fn hush_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().name() != Some(THREAD) {
                usual(panic);
            }
        }));
    });
}
