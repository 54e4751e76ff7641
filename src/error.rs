//! What can go wrong. Stages report a [`Problem`] at a byte offset; it becomes a
//! [`Diagnostic`], with line and column, when it leaves the library.

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The JavaScript cannot be compiled.
    #[error("{0}")]
    Source(Diagnostic),
    /// A fault in minihbc, caught before it could become wrong bytecode.
    #[error("internal compiler error: {0}")]
    Internal(String),
}

/// The cause of a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The bytes are not text.
    Encoding,
    /// The text is not a valid script.
    Syntax,
    /// Valid JavaScript that the target cannot run as written.
    Unsupported,
    /// The script is larger or deeper than minihbc or the format allows.
    Limit,
}

/// An error or a warning about a place in the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    pub message: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1, in characters.
    pub column: u32,
}

/// A [`Diagnostic`] that knows only its byte offset in the decoded source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub kind: DiagnosticKind,
    pub message: String,
    pub offset: u32,
}

impl Problem {
    pub fn syntax(offset: u32, message: impl Into<String>) -> Self {
        Self { kind: DiagnosticKind::Syntax, message: message.into(), offset }
    }

    pub fn unsupported(offset: u32, message: impl Into<String>) -> Self {
        Self { kind: DiagnosticKind::Unsupported, message: message.into(), offset }
    }

    pub fn limit(offset: u32, message: impl Into<String>) -> Self {
        Self { kind: DiagnosticKind::Limit, message: message.into(), offset }
    }

    pub fn locate(self, text: &str) -> Diagnostic {
        let before = &text[..text.floor_char_boundary(self.offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Diagnostic {
            kind: self.kind,
            message: self.message,
            line: before.matches('\n').count() as u32 + 1,
            column: before[line_start..].chars().count() as u32 + 1,
        }
    }
}
