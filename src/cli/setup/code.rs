//! Groovy, Kotlin or JavaScript → the same text with comments and strings blanked, so that a search
//! finds only code. The template's `// hermesCommand = …` is no setting.

/// Both texts have the offsets and the lines of the original.
pub struct Code {
    pub without_comments: String,
    /// Without strings either.
    pub bare: String,
    /// No comment, string or bracket is open at the end, so lines added there will run.
    pub is_complete: bool,
}

impl Code {
    pub fn new(text: &str) -> Self {
        let mut code =
            Self { without_comments: String::new(), bare: String::new(), is_complete: true };
        let mut rest = text;
        while !rest.is_empty() {
            let (kind, length) = next_token(rest);
            code.is_complete &= length.is_some();
            let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
            push(&mut code.without_comments, token, kind == Token::Comment);
            push(&mut code.bare, token, kind != Token::Other);
            rest = after;
        }
        code.is_complete &= code.bare.bytes().map(nesting).sum::<isize>() == 0;
        code
    }

    /// From this offset to the first line end outside brackets.
    pub fn statement_at(&self, start: usize) -> &str {
        let mut depth = 0;
        for (length, byte) in self.bare[start..].bytes().enumerate() {
            depth += nesting(byte);
            if depth < 0 || (depth == 0 && byte == b'\n') {
                return self.without_comments[start..start + length].trim_end();
            }
        }
        self.without_comments[start..].trim_end()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Comment,
    String,
    Other,
}

/// With its length, unless it never ends.
fn next_token(text: &str) -> (Token, Option<usize>) {
    let through = |end: &str| Some(text[end.len()..].find(end)? + 2 * end.len());
    match text.as_bytes() {
        [b'/', b'/', ..] => (Token::Comment, Some(text.find('\n').unwrap_or(text.len()))),
        [b'/', b'*', ..] => (Token::Comment, through("*/")),
        [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => (Token::String, through(&text[..3])),
        [quote @ (b'"' | b'\''), ..] => match string_length(text, *quote) {
            Some(length) => (Token::String, Some(length)),
            // A lone quote, as in the regex `/'/`.
            None => (Token::Other, Some(text.find('\n').unwrap_or(text.len()))),
        },
        _ => (Token::Other, Some(text.ceil_char_boundary(1))),
    }
}

/// Of a string that ends on its line.
fn string_length(text: &str, quote: u8) -> Option<usize> {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1).take_while(|&(_, byte)| byte != b'\n') {
        if byte == quote && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

fn push(text: &mut String, token: &str, is_blanked: bool) {
    if is_blanked {
        text.extend(token.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    } else {
        text.push_str(token);
    }
}

fn nesting(byte: u8) -> isize {
    match byte {
        b'(' | b'[' | b'{' => 1,
        b')' | b']' | b'}' => -1,
        _ => 0,
    }
}
