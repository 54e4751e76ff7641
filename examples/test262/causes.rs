//! Why a test fails: the first rule that matches says. Rules only sort failures into groups. They
//! never turn one into a pass, and a fault of the parser is never taken for one of the VM.

use std::fmt;

use minihbc::Target;

use self::{Cause::*, Sign::*};
use crate::{
    judge::Kind,
    rules::{REFUSED, Rule, WRONG},
    suite::Test,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// No rule matches.
    Unclassified,
    /// minihbc could do better.
    Ours(&'static str),
    /// The VM's instructions, its library or its own compiler decide the result.
    Vm(&'static str),
}

pub enum Sign {
    /// The test's path contains this.
    Path(&'static str),
    /// The test's front matter lists this feature.
    Feature(&'static str),
    /// The first line of the error contains this.
    Message(&'static str),
    /// The test's text contains this.
    Source(&'static str),
    /// The target is this one or older.
    UpTo(Target),
    All(&'static [Sign]),
    Any(&'static [Sign]),
}

pub fn classify(target: Target, test: &Test, kind: Kind, message: &str) -> Cause {
    let rules: &[Rule] = match kind {
        Kind::Refused => REFUSED,
        Kind::Accepted => &[],
        Kind::Wrong | Kind::Timeout => WRONG,
        // No rule may explain these away.
        Kind::Panic | Kind::InternalError | Kind::Crash => &[],
    };
    let rule = rules.iter().find(|(_, sign)| sign.is_seen(target, test, message));
    rule.map_or(Unclassified, |&(cause, _)| cause)
}

impl Sign {
    fn is_seen(&self, target: Target, test: &Test, message: &str) -> bool {
        match *self {
            Path(text) => test.name.contains(text),
            Feature(name) => test.features.iter().any(|feature| feature == name),
            Message(text) => message.contains(text),
            Source(text) => test.source.contains(text),
            UpTo(newest) => target <= newest,
            All(signs) => signs.iter().all(|sign| sign.is_seen(target, test, message)),
            Any(signs) => signs.iter().any(|sign| sign.is_seen(target, test, message)),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unclassified => f.write_str("unclassified"),
            Ours(reason) => write!(f, "minihbc: {reason}"),
            Vm(reason) => write!(f, "VM: {reason}"),
        }
    }
}
