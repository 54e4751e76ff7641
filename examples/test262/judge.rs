//! Compiles one test in this process, runs it on the VM, and says how it failed, if it did.

use std::{collections::BTreeMap, fmt, num::NonZeroUsize, panic, sync::Mutex, time::Duration};

use minihbc::{Error, Options};

use crate::{
    cache::PassCache,
    causes::{self, Cause},
    suite::{Expectation, Suite, Test},
    support::{
        self,
        process::{Ending, Run},
        vm::Vm,
    },
};

/// The place of each panic, by message: the payload alone does not carry it.
static PANIC_PLACES: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Panic,
    InternalError,
    Crash,
    Timeout,
    Refused,
    Accepted,
    Wrong,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Panic => "compiler panic",
            Self::InternalError => "internal compiler error",
            Self::Crash => "VM crash",
            Self::Timeout => "timeout",
            Self::Refused => "valid script refused",
            Self::Accepted => "invalid script accepted",
            Self::Wrong => "wrong result",
        })
    }
}

pub struct Failure<'a> {
    pub test: &'a Test,
    pub kind: Kind,
    pub cause: Cause,
    /// The first line of the error.
    pub message: String,
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\t{}\t{}\t{}", self.test.name, self.kind, self.cause, self.message)
    }
}

type Verdict<T = ()> = Result<T, (Kind, String)>;

pub struct Judge<'a> {
    suite: &'a Suite,
    vm: &'a Vm,
    cache: &'a PassCache,
    options: Options,
    timeout: Duration,
}

impl<'a> Judge<'a> {
    pub fn new(
        suite: &'a Suite,
        vm: &'a Vm,
        cache: &'a PassCache,
        optimize: bool,
        timeout: Duration,
    ) -> Self {
        let mut options = support::options(vm.target, optimize);
        // The tests themselves keep every core busy.
        options.jobs = Some(NonZeroUsize::MIN);
        Self { suite, vm, cache, options, timeout }
    }

    pub fn failure<'t>(&self, test: &'t Test) -> Option<Failure<'t>> {
        let (kind, message) = self.judge(test).err()?;
        let message = message.lines().next().unwrap_or_default().replace(char::is_control, " ");
        let cause = causes::classify(self.vm.target, test, kind, &message);
        Some(Failure { test, kind, cause, message })
    }

    fn judge(&self, test: &Test) -> Verdict {
        let bytecode = match (self.compile(&self.suite.script(test)), &test.expectation) {
            (Err((Kind::Refused, _)), Expectation::Refused) => return Ok(()),
            (Ok(_), Expectation::Refused) => return Err((Kind::Accepted, "it compiled".into())),
            (compiled, _) => compiled?,
        };
        self.cache.unless_passed(test, &bytecode, || {
            judge_run(&test.expectation, &self.vm.run_with(&[], &bytecode, self.timeout))
        })
    }

    fn compile(&self, script: &str) -> Verdict<Vec<u8>> {
        match panic::catch_unwind(|| minihbc::compile(script.as_bytes(), &self.options)) {
            Ok(Ok(output)) => Ok(output.bytecode),
            Ok(Err(Error::Source(diagnostic))) => Err((Kind::Refused, diagnostic.message)),
            Ok(Err(error)) => Err((Kind::InternalError, error.to_string())),
            Err(payload) => {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
                let place = PANIC_PLACES.lock().unwrap().get(text).cloned().unwrap_or_default();
                Err((Kind::Panic, format!("{place}: {text}")))
            }
        }
    }
}

/// Runs `work` with panics noted for the report instead of printed.
pub fn with_quiet_panics<T>(work: impl FnOnce() -> T) -> T {
    panic::set_hook(Box::new(|info| {
        let text = info.payload_as_str().unwrap_or_default().to_owned();
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        PANIC_PLACES.lock().unwrap().insert(text, place);
    }));
    let result = work();
    // Taking our hook puts the default one back.
    let _quiet_hook = panic::take_hook();
    result
}

fn judge_run(expectation: &Expectation, run: &Run) -> Verdict {
    let error = run.stderr.lines().find_map(|line| line.strip_prefix("Uncaught "));
    let error = error.unwrap_or(&run.stderr);
    let wrong = |message: &str| Err((Kind::Wrong, message.to_owned()));
    match (run.ending, expectation) {
        (Ending::Crash(status), _) => Err((Kind::Crash, format!("{status} {error}"))),
        (Ending::Timeout, _) => Err((Kind::Timeout, "the VM did not finish".into())),
        (Ending::Failure, Expectation::Throws(name)) if error.starts_with(name) => Ok(()),
        (Ending::Failure, _) => wrong(error),
        (Ending::Success, Expectation::Throws(name)) => wrong(&format!("no {name} was thrown")),
        (Ending::Success, Expectation::CompletesAsync) => {
            match run.stdout.split_once("Test262:AsyncTestFailure:") {
                Some((_, error)) => wrong(error),
                None if run.stdout.contains("Test262:AsyncTestComplete") => Ok(()),
                None => wrong("$DONE was never called"),
            }
        }
        (Ending::Success, _) => Ok(()),
    }
}
