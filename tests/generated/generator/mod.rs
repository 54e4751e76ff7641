//! Seeded JavaScript programs that terminate, and print the same on every correct engine.
//! Another test can use them through `#[path = "generated/generator/mod.rs"] mod generator;`.

// Not every user shrinks programs.
#![allow(dead_code)]

mod expander;
mod grammar;
mod scopes;

use std::ops::Range;

/// These characters bracket the parts of a program's text that shrinking may drop.
const STATEMENT_START: char = '\u{1}';
const EXPRESSION_START: char = '\u{2}';
const END: char = '\u{3}';

/// One function, of a few kilobytes.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    marked_text: String,
}

/// A whole script that runs `programs` in turn. Each one's output starts with `# SEED`.
pub fn script(programs: &[Program]) -> String {
    let mut script = include_str!("prelude.js").to_owned();
    for program in programs {
        script += &format!(
            "programs.push({{ seed: \"{}\", body: {} }});\n",
            program.seed,
            program.text()
        );
    }
    script + "runPrograms();\n"
}

impl Program {
    pub fn new(seed: u64) -> Self {
        Self { seed, marked_text: expander::program(seed) }
    }

    pub fn text(&self) -> String {
        let text = self.marked_text.replace([STATEMENT_START, EXPRESSION_START, END], "");
        let mut depth = 0;
        let indent = |line: &str| {
            depth -= usize::from(line.starts_with('}') && depth > 0);
            let indented = format!("{}{line}\n", "  ".repeat(depth));
            depth += usize::from(line.ends_with('{'));
            indented
        };
        text.lines().filter(|line| !line.is_empty()).map(indent).collect()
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
        let length = self.marked_text[start..].find(|character| {
            match character {
                STATEMENT_START | EXPRESSION_START => depth += 1,
                END => depth -= 1,
                _ => {}
            }
            depth == 0
        })?;
        Some(start..start + length + 1)
    }
}
