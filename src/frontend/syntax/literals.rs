//! The spelling of a literal → the faults in it that swc's lexer lets through.

/// An escape that is not allowed everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Escape {
    /// `\1`, `\08`, `\8`: only in the strings of sloppy code.
    Legacy,
    /// `\u{1_0}`, `\x4_1`: only in tagged templates.
    Malformed,
}

/// The least allowed escape in the source of a string or a template.
pub fn worst_escape(raw: &str) -> Option<Escape> {
    let mut worst = None;
    let mut rest = raw.as_bytes();
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        let escape = &rest[backslash + 1..];
        worst = worst.max(classify(escape));
        rest = escape.get(1..).unwrap_or_default();
    }
    worst
}

fn classify(escape: &[u8]) -> Option<Escape> {
    let hex_digits = |text: &[u8], most: usize| {
        text.iter().take(most).take_while(|byte| byte.is_ascii_hexdigit()).count()
    };
    let well_formed = match escape {
        [b'0', b'0'..=b'9', ..] | [b'1'..=b'9', ..] => return Some(Escape::Legacy),
        [b'u', b'{', rest @ ..] => rest.get(hex_digits(rest, usize::MAX)) == Some(&b'}'),
        [b'u', rest @ ..] => hex_digits(rest, 4) == 4,
        [b'x', rest @ ..] => hex_digits(rest, 2) == 2,
        _ => true,
    };
    (!well_formed).then_some(Escape::Malformed)
}

/// `010` or `09`, which only sloppy code allows.
pub fn is_legacy_number(raw: &str) -> bool {
    matches!(raw.as_bytes(), [b'0', b'0'..=b'9', ..])
}

#[cold]
pub fn with_line_feeds(raw: &str) -> String {
    raw.replace("\r\n", "\n").replace('\r', "\n")
}
