//! Runs post scripts in a sandbox: no files, no network, and a bound on their work.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, FuncArgs, Map, Scope};

use super::text::{Resolution, safe_comment};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::words::fixed;

/// Limits on one call of one function.
const MOST_OPERATIONS: u64 = 200_000;
const MOST_OUTPUT: usize = 1 << 16;
const MOST_ITEMS: usize = 10_000;
/// In bytes. The keys of a map count towards no other limit, so this one bounds the memory that they take.
const LONGEST_STRING: usize = 1 << 12;
const DEEPEST_CALL: usize = 24;
/// A program may take so many operations, and this many more for each call. A built-in post's calls take under a hundred.
const FREE_OPERATIONS: u64 = 500_000;
const OPERATIONS_A_CALL: u64 = 2000;
/// A program may have so many bytes, and this many more for each call, up to the last limit.
const FREE_BYTES: usize = 4 << 20;
const BYTES_A_CALL: usize = 512;
const LONGEST_PROGRAM: usize = 200 << 20;
/// Of one program. More would not be read.
const MOST_WARNINGS: usize = 20;

const REQUIRED: [(&str, usize); 7] = [
    ("describe", 0),
    ("start", 0),
    ("rapid", 1),
    ("torch_on", 1),
    ("line", 1),
    ("torch_off", 1),
    ("finish", 0),
];
const OPTIONAL: [&str; 13] = [
    "change_tool",
    "set_focus",
    "set_air",
    "set_gas",
    "scan",
    "turn",
    "begin",
    "set_feed",
    "hold_height",
    "coast",
    "mark_on",
    "spot",
    "wait",
];

type Raised = Box<EvalAltResult>;

pub struct Script {
    ast: Arc<AST>,
    pub source: Arc<str>,
}

/// A script in the middle of writing a program.
pub struct Run {
    engine: Engine,
    ast: Arc<AST>,
    source: Arc<str>,
    /// The script's `this`.
    state: Dynamic,
    /// What the present call has emitted.
    fresh: Arc<Mutex<String>>,
    text: String,
    calls: usize,
    /// Of all calls together.
    operations: Arc<AtomicU64>,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Script {
    pub fn compile(source: &str) -> Result<Self> {
        let ast = sandbox(Arc::default())
            .compile(source)
            .map_err(|cause| Error::post(cause.to_string(), script_help()))?;
        let script = Self {
            ast: ast.into(),
            source: source.into(),
        };
        REQUIRED
            .iter()
            .try_for_each(|&(name, arity)| script.require(name, arity))?;
        for own in script.ast.iter_functions().map(|function| function.name) {
            let is_slip =
                |name: &&str| !script.has(name) && strsim::damerau_levenshtein(own, name) == 1;
            if let Some(name) = OPTIONAL
                .into_iter()
                .find(is_slip)
                .filter(|_| source.matches(own).count() == 1)
            {
                return Err(Error::post(
                    format!("nothing calls `fn {own}`"),
                    format!("did you mean `{name}`?"),
                ));
            }
        }
        Ok(script)
    }

    pub fn require(&self, name: &str, arity: usize) -> Result<()> {
        let is_defined = self
            .ast
            .iter_functions()
            .any(|function| function.name == name && function.params.len() == arity);
        if is_defined {
            Ok(())
        } else {
            Err(Error::post(
                format!("it lacks `fn {name}({})`", "to".repeat(arity)),
                script_help(),
            ))
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.ast
            .iter_functions()
            .any(|function| function.name == name)
    }

    pub fn run(&self, state: Map, resolution: Resolution) -> Run {
        let fresh = Arc::<Mutex<String>>::default();
        let mut engine = sandbox(fresh.clone());
        engine.register_fn("length", move |value: f64| resolution.length(value));
        engine.register_fn("length", move |value: i64| resolution.length(value as f64));
        engine.register_fn("speed", move |value: f64| resolution.speed(value));
        engine.register_fn("speed", move |value: i64| resolution.speed(value as f64));
        let warnings = Arc::<Mutex<Vec<String>>>::default();
        let said = warnings.clone();
        engine.register_fn("warn", move |warning: &str| {
            let mut said = said.lock().unwrap_or_else(PoisonError::into_inner);
            if said.len() < MOST_WARNINGS && !said.iter().any(|earlier| earlier == warning) {
                said.push(warning.into());
            }
        });
        let operations = Arc::<AtomicU64>::default();
        let counted = operations.clone();
        engine.on_progress(move |_| {
            // Only the script's own thread counts, and a plain store is cheaper than an atomic sum.
            counted.store(counted.load(Relaxed) + 1, Relaxed);
            None
        });
        Run {
            warnings,
            engine,
            ast: self.ast.clone(),
            source: self.source.clone(),
            state: state.into(),
            fresh,
            text: String::new(),
            calls: 0,
            operations,
        }
    }
}

impl Run {
    pub fn call(&mut self, name: &str, arguments: impl FuncArgs) -> Result<Dynamic> {
        let options = CallFnOptions::new()
            .eval_ast(false)
            .bind_this_ptr(&mut self.state);
        let result = self.engine.call_fn_with_options(
            options,
            &mut Scope::new(),
            &self.ast,
            name,
            arguments,
        );
        self.text.extend(
            self.fresh
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .drain(..),
        );
        self.calls += 1;
        self.check_totals()
            .map_err(|error| error.within(format!("in fn {name}")))?;
        result.map_err(|cause| {
            if let EvalAltResult::ErrorRuntime(raised, _) = cause.unwrap_inner()
                && let Some(refusal) = raised.clone().try_cast::<Error>()
            {
                return refusal;
            }
            // An endless loop is stopped at no line in particular.
            let start = self
                .source
                .lines()
                .position(|line| line.contains(&format!("fn {name}(")))
                .filter(|_| cause.unwrap_inner().position().is_none());
            let start = start
                .map(|i| format!(", which starts at line {}", i + 1))
                .unwrap_or_default();
            Error::post(
                format!("in fn {name}{start}: {}", cause.unwrap_inner()),
                script_help(),
            )
        })
    }

    fn check_totals(&self) -> Result<()> {
        let limit = if self.text.len() > LONGEST_PROGRAM {
            format!("{} MB", LONGEST_PROGRAM >> 20)
        } else if self.text.len() > FREE_BYTES + BYTES_A_CALL * self.calls {
            format!("{} MB and {BYTES_A_CALL} bytes a call", FREE_BYTES >> 20)
        } else if self.operations.load(Relaxed)
            > FREE_OPERATIONS + OPERATIONS_A_CALL * self.calls as u64
        {
            format!("{FREE_OPERATIONS} operations and {OPERATIONS_A_CALL} a call")
        } else {
            return Ok(());
        };
        let help =
            "look for a loop in the script that does too much, or put fewer parts on a sheet";
        Err(Error::post(
            format!("the program is over the limit of {limit}"),
            help,
        ))
    }

    /// The program, and the script's warnings.
    pub fn finish(self) -> (String, Vec<String>) {
        let warnings =
            std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        (self.text, warnings)
    }
}

fn sandbox(output: Arc<Mutex<String>>) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_operations(MOST_OPERATIONS)
        .set_max_call_levels(DEEPEST_CALL)
        .set_max_expr_depths(64, 64)
        .set_max_string_size(LONGEST_STRING)
        .set_max_array_size(MOST_ITEMS)
        .set_max_map_size(MOST_ITEMS)
        // Nearly every string of a program is new, so a cache of them only costs time.
        .set_max_strings_interned(0)
        .set_fail_on_invalid_map_property(true)
        .on_print(|_| {})
        .on_debug(|_, _, _| {})
        .disable_symbol("eval");
    engine.register_fn(
        "emit",
        move |line: &str| -> std::result::Result<(), Raised> {
            let mut output = output.lock().unwrap_or_else(PoisonError::into_inner);
            if !line.chars().all(|c| c == ' ' || c.is_ascii_graphic()) {
                return Err(format!("emit takes one line of plain ASCII, not {line:?}").into());
            }
            if output.len() > MOST_OUTPUT {
                return Err("too much output from one call".into());
            }
            output.extend([line, "\n"]);
            Ok(())
        },
    );
    engine.register_fn(
        "refuse",
        |what: &str, remedy: &str| -> std::result::Result<(), Raised> {
            let refusal = Dynamic::from(Error::post(
                Text::with_flags(what),
                Text::with_flags(remedy),
            ));
            Err(EvalAltResult::ErrorRuntime(refusal, rhai::Position::NONE).into())
        },
    );
    engine.register_fn("comment_text", safe_comment);
    let decimals = |asked: i64| asked.clamp(0, 9) as u8;
    engine.register_fn("fixed", move |value: f64, places: i64| {
        fixed(value, decimals(places))
    });
    engine.register_fn("fixed", move |value: i64, places: i64| {
        fixed(value as f64, decimals(places))
    });
    // The standard library's `sleep` would get round the bound on work.
    engine
        .register_fn("sleep", |_: i64| {})
        .register_fn("sleep", |_: f64| {});
    engine
}

fn script_help() -> Text {
    text!("mend the script{cli:: \"Writing a post\" in the manual describes its functions}")
}
