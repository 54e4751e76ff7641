//! Why a test fails: a table of rules, of which the first that matches wins.
//! Rules only sort failures into groups. They never turn one into a pass.

use std::fmt;

use minihbc::Target;

use self::{Cause::*, Sign::*};
use crate::{judge::Kind, suite::Test};

/// A cause applies when any one of its signs is seen.
const RULES: &[(Cause, &[Sign])] = &[
    (Vm("the host has no $262.createRealm"), &[Feature("cross-realm")]),
    (Vm("the host has no $262"), &[All(&[UpTo(Target::Hbc96), Message("'$262'")])]),
    (Vm("no tail calls"), &[Feature("tail-call-optimization")]),
    (Vm("no module loader for import()"), &[Feature("dynamic-import")]),
    (
        Vm("eval runs the VM's own compiler, and sees only globals"),
        &[Path("language/eval-code/"), Path("annexB/language/eval-code/"), Source("eval(")],
    ),
    (Ours("decorators are not supported"), &[Feature("decorators")]),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// No rule matches.
    Unclassified,
    /// minihbc could do better.
    Ours(&'static str),
    /// No bytecode could pass on this VM.
    Vm(&'static str),
}

enum Sign {
    /// The test's name starts with this.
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
}

pub fn classify(target: Target, test: &Test, kind: Kind, message: &str) -> Cause {
    // No rule may explain these away.
    if matches!(kind, Kind::Panic | Kind::InternalError | Kind::Crash) {
        return Unclassified;
    }
    let is_seen = |sign: &Sign| sign.is_seen(target, test, message);
    let rule = RULES.iter().find(|(_, signs)| signs.iter().any(is_seen));
    rule.map_or(Unclassified, |&(cause, _)| cause)
}

impl Sign {
    fn is_seen(&self, target: Target, test: &Test, message: &str) -> bool {
        match *self {
            Path(prefix) => test.name.starts_with(prefix),
            Feature(name) => test.features.iter().any(|feature| feature == name),
            Message(text) => message.contains(text),
            Source(text) => test.source.contains(text),
            UpTo(newest) => target <= newest,
            All(signs) => signs.iter().all(|sign| sign.is_seen(target, test, message)),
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
