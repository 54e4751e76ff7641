//! Why a regex literal is refused. The error has no place of its own: the caller adds the literal's.

use crate::Target;
use crate::error::{DiagnosticKind, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RegexError {
    kind: DiagnosticKind,
    message: String,
}

impl RegexError {
    pub fn into_problem(self, literal_offset: u32) -> Problem {
        Problem::error(self.kind, literal_offset, self.message)
    }

    pub(super) fn syntax(reason: &str) -> Self {
        let message = format!("invalid regular expression: {reason}");
        Self { kind: DiagnosticKind::Syntax, message }
    }

    /// A feature that only the targets with `capability` can run.
    pub(super) fn needs(feature: &str, capability: fn(Target) -> bool) -> Self {
        let Some(lowest) = Target::ALL.iter().copied().find(|&target| capability(target)) else {
            return Self::unsupported(feature);
        };
        let message = format!("{feature} in a regular expression needs HBC {lowest} or later");
        Self { kind: DiagnosticKind::Unsupported, message }
    }

    /// A feature that no target can run.
    pub(super) fn unsupported(feature: &str) -> Self {
        let message = format!("no target supports {feature} in a regular expression");
        Self { kind: DiagnosticKind::Unsupported, message }
    }

    pub(super) fn limit(most: impl std::fmt::Display, things: &str) -> Self {
        let message = format!("a regular expression may have at most {most} {things}");
        Self { kind: DiagnosticKind::Limit, message }
    }
}
