//! Matches braces at a tenth of the lexer's cost, to guess where a body or a statement ends.
//! Only a parser can tell `a / b` from a regex, so whoever uses a guess has one confirm it.

use super::runs::length_without;

/// How deeply templates may lie inside each other.
const MAX_TEMPLATES: u32 = 16;
/// How far back to look for the `if` of `if (a) /b/.test(c)`.
const MAX_HEAD_BYTES: usize = 256;

/// The offset of the `}` that closes the code which starts here.
pub fn closing_brace(text: &[u8], start: usize) -> Option<usize> {
    skim(text, start, usize::MAX, MAX_TEMPLATES)
}

/// The offset of the first `;` from `earliest` on that is in no braces. Code begins at `start`.
pub fn outer_semicolon(text: &[u8], start: usize, earliest: usize) -> Option<usize> {
    skim(text, start, earliest, MAX_TEMPLATES).filter(|&at| text[at] == b';')
}

fn skim(text: &[u8], mut at: usize, first_semicolon: usize, templates_left: u32) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        let rest = text.get(at..)?;
        at += if depth == 0 {
            length_without(rest, *b"{}'\"`/;")
        } else {
            length_without(rest, *b"{}'\"`/")
        };
        match text[at..] {
            [] => return None,
            [b'}', ..] if depth == 0 => return Some(at),
            [b';', ..] if depth == 0 && at >= first_semicolon => return Some(at),
            [b'{', ..] => depth += 1,
            [b'}', ..] => depth -= 1,
            [b'"' | b'\'', ..] => at = closing_quote(text, at)?,
            [b'`', ..] => at = closing_backtick(text, at, templates_left.checked_sub(1)?)?,
            [b'/', b'/', ..] => at += memchr::memchr2(b'\n', b'\r', &text[at..])?,
            [b'/', b'*', ..] => at += block_comment_length(&text[at..])? - 1,
            [b'/', ..] if expects_operand(&text[..at]) => at = closing_slash(text, at)?,
            _ => {}
        }
        at += 1;
    }
}

/// Of the `/* … */` that opens the text.
pub fn block_comment_length(text: &[u8]) -> Option<usize> {
    let inside = &text[2..];
    Some(3 + memchr::memchr_iter(b'/', inside).find(|&at| inside[..at].ends_with(b"*"))?)
}

fn closing_quote(text: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += length_without(text.get(at..)?, [text[opening], b'\\']);
        match *text.get(at)? {
            b'\\' => at += 2,
            0 => at += 1,
            _ => return Some(at),
        }
    }
}

fn closing_backtick(text: &[u8], mut at: usize, templates_left: u32) -> Option<usize> {
    loop {
        at += 1;
        match text.get(at..)? {
            [b'`', ..] => return Some(at),
            [b'\\', ..] => at += 1,
            [b'$', b'{', ..] => at = skim(text, at + 2, usize::MAX, templates_left)?,
            _ => {}
        }
    }
}

/// The end of the pattern of the regex that opens at this offset.
pub fn closing_slash(text: &[u8], mut at: usize) -> Option<usize> {
    let mut is_in_class = false;
    loop {
        at += 1;
        match text.get(at)? {
            b'/' if !is_in_class => return Some(at),
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'\n' => return None,
            _ => {}
        }
    }
}

/// Whether a `/` after this code is likely to open a regex.
fn expects_operand(before: &[u8]) -> bool {
    match before.trim_ascii_end() {
        [.., b']' | b'"' | b'\'' | b'`' | b'.' | 0x80..] => false,
        [.., b'+', b'+'] | [.., b'-', b'-'] => false,
        call @ [.., b')'] => matches!(word_before_parentheses(call), b"if" | b"while" | b"for"),
        other => matches!(
            last_word(other),
            b"" | b"return" | b"typeof" | b"case" | b"else" | b"in" | b"void" | b"yield" | b"throw"
        ),
    }
}

fn word_before_parentheses(code: &[u8]) -> &[u8] {
    let mut depth = 0;
    for (at, byte) in code.iter().enumerate().rev().take(MAX_HEAD_BYTES) {
        depth += i32::from(*byte == b')') - i32::from(*byte == b'(');
        if depth == 0 {
            return last_word(code[..at].trim_ascii_end());
        }
    }
    b""
}

/// With the dot of `a.in`, which is no keyword.
fn last_word(code: &[u8]) -> &[u8] {
    let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_$.".contains(byte);
    &code[code.len() - code.iter().rev().take_while(is_letter).count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_close_nothing() {
        for body in [
            r#"if (a) { b("}", '\'}') }"#,
            "a = `}${{ b: `${c}}` }}\\`}`",
            "/* } */ a // }\n",
            "a = /[/}]\\/}/g",
            "if (f(a)) /}'/.test(b); else /}/.test(c)",
            "return /}/",
            "a = f(b) / 2 + '/}' + c[0] / 2 + '/}' + d++ / 2 + '/}' + e.in / 2 + '/}'",
        ] {
            let text = format!("{{{body}}} }}");
            assert_eq!(closing_brace(text.as_bytes(), 1), Some(1 + body.len()), "{body}");
        }
    }

    #[test]
    fn text_that_ends_too_soon_has_no_end() {
        for text in ["{", "'\\", "`${", "`\\", "/*/", "// }", "= /\\", &"`${".repeat(1000)] {
            assert_eq!(closing_brace(text.as_bytes(), 0), None, "{text}");
        }
    }
}
