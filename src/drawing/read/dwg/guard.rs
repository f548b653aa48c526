//! Keeps a panic or an endless loop in the library from ending the program.

use std::sync::Once;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::damage::{SEND_DXF, damaged};
use crate::diagnostic::text;
use crate::error::{Error, Result};

const THREAD: &str = "reader of DWG";
/// In bytes. The library recurses through nested objects, and an overflow cannot be caught.
const STACK: usize = 64 << 20;
/// In seconds. A sound file takes under a hundredth of this.
const LEAST_PATIENCE: u64 = 60;
const BYTES_A_SECOND: u64 = 100_000;

/// How long to wait for a file of `size` bytes.
pub fn patience(size: usize) -> Duration {
    Duration::from_secs(LEAST_PATIENCE + size as u64 / BYTES_A_SECOND)
}

/// Does `work` on a thread of its own, which is left behind if it outlasts the `patience`.
pub fn guarded<T: Send + 'static>(
    patience: Duration,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    hush_panics();
    let (sender, receiver) = channel();
    let builder = thread::Builder::new().name(THREAD.into()).stack_size(STACK);
    if let Err(cause) = builder.spawn(move || _ = sender.send(work())) {
        return Err(Error::drawing(
            text!("could not start to read the DWG: {}", cause.to_string()),
            "close other programs, and try again",
        ));
    }
    match receiver.recv_timeout(patience) {
        Ok(outcome) => outcome,
        Err(RecvTimeoutError::Disconnected) => Err(damaged("its contents make no sense")),
        Err(RecvTimeoutError::Timeout) => {
            let seconds = patience.as_secs().to_string();
            let message = text!("the DWG was still not read after {} seconds", seconds);
            Err(Error::drawing(message, SEND_DXF))
        }
    }
}

/// A panic on that thread becomes an error, so it is not printed too. All others are, as before.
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
