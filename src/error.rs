//! What can go wrong. Stages report a [`Problem`] at a byte offset; it becomes a
//! [`Diagnostic`], with line and column, when it leaves the library.

use unicode_width::UnicodeWidthStr;

use crate::{BytecodeError, Target};

/// The characters that end a line of JavaScript. `\r\n` counts once.
pub(crate) const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// Characters of a long line that an excerpt keeps on each side of the caret.
const EXCERPT_REACH: usize = 36;

/// A message may quote a name or a token, which can be of any length.
const MAX_MESSAGE_CHARS: usize = 300;

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The JavaScript cannot be compiled.
    #[error("{0}")]
    Source(Diagnostic),
    /// [`Options::input_source_map`](crate::Options::input_source_map) is not a source map.
    #[error("the input source map cannot be read: {0}")]
    InputSourceMap(String),
    /// [`Options::base`](crate::Options::base) is not an intact bytecode file.
    #[error("the base cannot be used: {0}")]
    Base(BytecodeError),
    /// [`Options::base`](crate::Options::base) is of another bytecode version.
    #[error("the base is HBC {base} but the target is HBC {target}: build without a base")]
    #[non_exhaustive]
    BaseTarget { base: Target, target: Target },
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

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A direct `eval`, which sees only global variables on Hermes.
    DirectEval,
    /// An `import()`, whose promise will be rejected.
    DynamicImport,
    /// A regex that the target's VM cannot run as written.
    UnsupportedRegex,
    /// A `let`, `const` or `class` is used before its declaration has run.
    UseBeforeDeclaration,
}

/// An error or a warning about a place in the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    /// `None` for an error.
    pub warning: Option<Warning>,
    pub message: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1, in characters.
    pub column: u32,
    /// The source line, clipped if it is long, and under it a line with a caret.
    /// Like the message, it is safe to print on a terminal.
    pub excerpt: String,
}

/// A [`Diagnostic`] that knows only its byte offset in the decoded source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub kind: DiagnosticKind,
    /// `None` for an error.
    pub warning: Option<Warning>,
    pub message: String,
    pub offset: u32,
}

impl Problem {
    pub fn error(kind: DiagnosticKind, offset: u32, message: impl Into<String>) -> Self {
        Self { kind, warning: None, message: message.into(), offset }
    }

    pub fn warning(warning: Warning, offset: u32, message: impl Into<String>) -> Self {
        Self { warning: Some(warning), ..Self::unsupported(offset, message) }
    }

    pub fn syntax(offset: u32, message: impl Into<String>) -> Self {
        Self::error(DiagnosticKind::Syntax, offset, message)
    }

    pub fn unsupported(offset: u32, message: impl Into<String>) -> Self {
        Self::error(DiagnosticKind::Unsupported, offset, message)
    }

    pub fn limit(offset: u32, message: impl Into<String>) -> Self {
        Self::error(DiagnosticKind::Limit, offset, message)
    }

    pub fn locate(self, text: &str) -> Diagnostic {
        Cursor::new(text).locate(self)
    }

    /// Locates problems in source order, in one pass over the text.
    pub fn locate_all(mut problems: Vec<Self>, text: &str) -> Vec<Diagnostic> {
        problems.sort_by_key(|problem| problem.offset);
        let mut cursor = Cursor::new(text);
        problems.into_iter().map(|problem| cursor.locate(problem)).collect()
    }
}

/// A place in the text that only moves forward.
struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    line: u32,
    column: u32,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, column: 1 }
    }

    fn locate(&mut self, problem: Problem) -> Diagnostic {
        self.advance(self.text.floor_char_boundary(problem.offset as usize));
        let (before, rest) = self.text.split_at(self.offset);
        Diagnostic {
            kind: problem.kind,
            warning: problem.warning,
            message: clipped(problem.message.chars(), MAX_MESSAGE_CHARS),
            line: self.line,
            column: self.column,
            excerpt: excerpt(before, rest),
        }
    }

    fn advance(&mut self, offset: usize) {
        let mut passed = &self.text[self.offset..offset];
        // `memchr` finds the first byte of each line end far faster than `char`s can be decoded.
        for at in memchr::memchr3_iter(b'\n', b'\r', 0xE2, passed.as_bytes()) {
            let rest = &self.text[self.offset + at..];
            if let Some(next_line) = rest.strip_prefix(LINE_ENDS)
                && !rest.starts_with("\r\n")
            {
                passed = &self.text[self.text.len() - next_line.len()..offset];
                self.line += 1;
                self.column = 1;
            }
        }
        self.column += passed.chars().count() as u32;
        self.offset = offset;
    }
}

fn excerpt(before: &str, rest: &str) -> String {
    let in_line = |character: &char| !LINE_ENDS.contains(character);
    let after_length = rest.chars().take_while(in_line).take(EXCERPT_REACH).count();
    // Clipped from the caret outwards, so that the dots land at the far end.
    let backwards =
        clipped(before.chars().rev().take_while(in_line), 2 * EXCERPT_REACH - after_length);
    let left: String = backwards.chars().rev().collect();
    let room = (2 * EXCERPT_REACH).saturating_sub(left.chars().count()).max(after_length);
    let right = clipped(rest.chars().take_while(in_line), room);
    format!("{left}{right}\n{}^", " ".repeat(left.width()))
}

pub(crate) fn clipped(mut characters: impl Iterator<Item = char>, most: usize) -> String {
    let mut text: String = characters.by_ref().take(most).map(harmless).collect();
    if characters.next().is_some() {
        text.push_str("...");
    }
    text
}

/// Replaces the characters that would command a terminal or reorder its text.
fn harmless(character: char) -> char {
    match character {
        '\t' => ' ',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn at_marker(text: &str) -> Diagnostic {
        Problem::syntax(text.find('@').unwrap() as u32, "here").locate(text)
    }

    #[test]
    fn lines_end_as_in_javascript() {
        let found = at_marker("a\nb\r\nc\rd\u{2028}e\u{2029}é… @ f\r\ng");
        assert_eq!((found.line, found.column), (6, 4));
        assert_eq!(found.excerpt, "é… @ f\n   ^");
    }

    #[test]
    fn a_long_line_is_clipped_around_the_caret() {
        let found = at_marker(&format!("{}@{}", "a".repeat(1000), "b".repeat(1000)));
        let line = format!("...{}@{}...", "a".repeat(36), "b".repeat(35));
        assert_eq!(found.excerpt, format!("{line}\n{}^", " ".repeat(39)));
    }

    #[test]
    fn the_caret_allows_for_wide_and_replaced_characters() {
        assert_eq!(at_marker("\t日\x1b[2J\u{202E}@").excerpt, " 日\u{FFFD}[2J\u{FFFD}@\n        ^");
    }

    #[test]
    fn locating_many_agrees_with_locating_each() {
        let text = "a\r\n\r\nbé\u{2028}…c\n";
        let problems: Vec<_> = (0..20).map(|offset| Problem::syntax(offset, "here")).collect();
        let each: Vec<_> = problems.iter().map(|problem| problem.clone().locate(text)).collect();
        assert_eq!(Problem::locate_all(problems.into_iter().rev().collect(), text), each);
    }
}
