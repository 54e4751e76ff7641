//! Seeded JavaScript programs that terminate, and print the same on every correct engine.
//! Another test can use them through `#[path = "generated/generator/mod.rs"] mod generator;`.

// Not every user shrinks programs.
#![allow(dead_code)]

mod expander;
mod grammar;
mod scopes;
mod shapes;

use std::ops::Range;

/// These characters bracket the parts of a program's text that shrinking may drop.
const STATEMENT_START: char = '\u{1}';
const EXPRESSION_START: char = '\u{2}';
const END: char = '\u{3}';
const MARKS: [char; 3] = [STATEMENT_START, EXPRESSION_START, END];

#[derive(Clone, Copy)]
enum Form {
    Function,
    /// Statements that need a script to themselves, and may end it with an exception.
    TopLevel,
}

/// A few kilobytes of code.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    form: Form,
    marked_text: String,
}

/// A whole script that runs `programs` in turn. Each one's output starts with `# SEED`.
pub fn script(programs: &[Program]) -> String {
    let mut script = include_str!("prelude.js").to_owned();
    for program in programs {
        let (seed, text) = (program.seed, program.text());
        script += &match program.form {
            Form::Function => format!("programs.push({{ seed: \"{seed}\", body: {text} }});\n"),
            Form::TopLevel => format!("begin(\"{seed}\");\n{text}callClosures();\n"),
        };
    }
    script + "runPrograms();\n"
}

impl Program {
    /// One function.
    pub fn new(seed: u64) -> Self {
        Self::with_form(seed, Form::Function)
    }

    pub fn at_top_level(seed: u64) -> Self {
        Self::with_form(seed, Form::TopLevel)
    }

    fn with_form(seed: u64, form: Form) -> Self {
        Self { seed, form, marked_text: expander::program(seed, form) }
    }

    pub fn text(&self) -> String {
        let text = self.marked_text.replace(MARKS, "");
        let mut depth = 0;
        let mut indented = String::new();
        for line in text.lines().filter(|line| !line.is_empty()) {
            depth -= usize::from(line.starts_with('}') && depth > 0);
            indented += &format!("{}{line}\n", "  ".repeat(depth));
            depth += usize::from(line.ends_with('{'));
        }
        indented
    }

    /// The text of each statement, those inside others too.
    pub fn statements(&self) -> impl Iterator<Item = String> {
        let starts = self.marked_text.match_indices(STATEMENT_START);
        let parts = starts.filter_map(|(start, _)| self.next_part(STATEMENT_START, start));
        parts.map(|part| self.marked_text[part].replace(MARKS, ""))
    }

    /// Drops statements, then replaces expressions with zero, for as long as `still_fails` holds.
    pub fn shrink(mut self, still_fails: impl Fn(&Self) -> bool) -> Self {
        for (start, stand_in) in
            [(STATEMENT_START, ""), (EXPRESSION_START, "(0)"), (STATEMENT_START, "")]
        {
            let mut position = 0;
            while let Some(part) = self.next_part(start, position) {
                let mut smaller = self.clone();
                smaller.marked_text.replace_range(part.clone(), stand_in);
                position = part.start;
                if still_fails(&smaller) {
                    self = smaller;
                } else {
                    position += 1;
                }
            }
        }
        self
    }

    fn next_part(&self, start: char, from: usize) -> Option<Range<usize>> {
        let start = from + self.marked_text[from..].find(start)?;
        let mut depth = 0;
        for (offset, character) in self.marked_text[start..].char_indices() {
            match character {
                STATEMENT_START | EXPRESSION_START => depth += 1,
                END if depth == 1 => return Some(start..start + offset + 1),
                END => depth -= 1,
                _ => {}
            }
        }
        None
    }
}
