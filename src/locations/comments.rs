//! Finds the line comments of a script that is known to be valid, by stepping over its strings,
//! templates, regexes and block comments.
//!
//! Only a parser can always tell a regex from a division. This goes by the token before the `/`,
//! and so misjudges only a division of a function, a class or an object literal, or of a variable
//! with a name such as `of`.

pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// `if (a) /b/.test(c)`
const BEFORE_HEAD: [&str; 4] = ["for", "if", "while", "with"];
/// `return /a/`
const BEFORE_OPERAND: [&str; 15] = [
    "await",
    "case",
    "delete",
    "do",
    "else",
    "extends",
    "in",
    "instanceof",
    "new",
    "of",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];

/// What the last token was.
#[derive(Clone, Copy, PartialEq)]
enum After {
    /// A `/` divides it.
    Operand,
    /// A `/` starts a regex.
    Operator,
    /// One of [`BEFORE_HEAD`].
    HeadKeyword,
    /// A word is a property's name.
    Dot,
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Plain,
    /// The parentheses of `if (a)` and the like.
    Head,
    /// `${a}`
    Substitution,
}

/// Each is without its line end.
pub struct LineComments<'a> {
    rest: &'a str,
    after: After,
    open: Vec<Bracket>,
}

impl<'a> Iterator for LineComments<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.rest =
                self.rest.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
            let first = self.rest.chars().next()?;
            if ["//", "#!", "<!--"].iter().any(|opening| self.rest.starts_with(opening)) {
                return Some(self.take_until(|it| LINE_ENDS.contains(&it)));
            } else if let Some(inside) = self.rest.strip_prefix("/*") {
                self.rest = inside.split_once("*/")?.1;
            } else if is_in_word(first) {
                self.after = self.skip_word();
            } else {
                self.rest = &self.rest[first.len_utf8()..];
                self.after = self.skip_rest_of_token(first);
            }
        }
    }
}

impl<'a> LineComments<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, after: After::Operator, open: Vec::new() }
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_char(&mut self) -> Option<char> {
        let first = self.rest.chars().next()?;
        self.rest = &self.rest[first.len_utf8()..];
        Some(first)
    }

    /// A name, a keyword or a number.
    fn skip_word(&mut self) -> After {
        let word = self.take_until(|it| !is_in_word(it));
        match self.after {
            After::Dot => After::Operand,
            // `for await (`
            After::HeadKeyword => After::HeadKeyword,
            _ if BEFORE_HEAD.contains(&word) => After::HeadKeyword,
            _ if BEFORE_OPERAND.contains(&word) => After::Operator,
            _ => After::Operand,
        }
    }

    fn skip_rest_of_token(&mut self, first: char) -> After {
        match first {
            '"' | '\'' => self.skip_string(first),
            '`' => self.skip_template_part(),
            '/' if self.after == After::Operator => self.skip_regex(),
            '(' | '{' => {
                let is_head = self.after == After::HeadKeyword;
                self.open.push(if is_head { Bracket::Head } else { Bracket::Plain });
                After::Operator
            }
            ')' | '}' => match self.open.pop() {
                Some(Bracket::Substitution) => self.skip_template_part(),
                Some(Bracket::Plain) if first == ')' => After::Operand,
                _ => After::Operator,
            },
            ']' => After::Operand,
            '.' => After::Dot,
            // `a++ / 2` and `++a` both leave things as they were.
            '+' | '-' if self.rest.starts_with(first) => {
                self.take_char();
                self.after
            }
            _ => After::Operator,
        }
    }

    /// The next character that no backslash escapes.
    fn take_unescaped(&mut self) -> Option<char> {
        loop {
            match self.take_char()? {
                '\\' => self.take_char()?,
                other => return Some(other),
            };
        }
    }

    fn skip_string(&mut self, quote: char) -> After {
        while let Some(next) = self.take_unescaped() {
            if next == quote {
                break;
            }
        }
        After::Operand
    }

    /// Up to the template's end or its next substitution.
    fn skip_template_part(&mut self) -> After {
        while let Some(next) = self.take_unescaped() {
            if next == '`' {
                break;
            }
            if next == '$' && self.rest.starts_with('{') {
                self.take_char();
                self.open.push(Bracket::Substitution);
                return After::Operator;
            }
        }
        After::Operand
    }

    fn skip_regex(&mut self) -> After {
        let mut is_in_class = false;
        while let Some(next) = self.take_unescaped() {
            match next {
                '[' => is_in_class = true,
                ']' => is_in_class = false,
                '/' if !is_in_class => break,
                // It was a division after all. The next line gets a fresh start.
                '\n' | '\r' => break,
                _ => {}
            }
        }
        After::Operand
    }
}

fn is_in_word(character: char) -> bool {
    match character {
        '$' | '_' => true,
        _ if character.is_ascii() => character.is_ascii_alphanumeric(),
        _ => !character.is_whitespace() && character != '\u{feff}',
    }
}
