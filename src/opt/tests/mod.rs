//! Each test shows the IR before and after one pass. [`read`] says how the text is written.

mod arithmetic;
mod booleans;
mod branches;
mod break_checks;
mod copies;
mod counting;
mod dead;
mod defaults;
mod environments;
mod generators;
mod hoist;
mod inline;
mod joins;
mod jumps;
mod objects;
mod outcomes;
mod shared_types;
mod stores;
mod switches;
mod type_names;
mod type_tests;
mod types;
mod values;

use pretty_assertions::assert_eq;

use super::{Context, Pass, Summary};
use crate::{
    Options, Target,
    ir::{self, Function, Nest, Printer, read},
    strings::Interner,
};

/// What a pass needs beside its function.
struct Bench {
    options: Options,
    interner: Interner,
}

impl Bench {
    fn new(target: Target) -> Self {
        Self { options: Options { target, ..Options::default() }, interner: Interner::default() }
    }

    fn read(&self, text: &str) -> Function {
        let function = read::function(text, &self.interner);
        assert_eq!(ir::verify(&function), Ok(()));
        function
    }

    fn apply(&self, pass: &Pass, function: &mut Function) {
        let Self { options, interner } = self;
        Context::new(function, options, interner).run(pass, function);
    }

    /// The code that the pass leaves.
    fn run(&self, pass: &Pass, mut function: Function) -> String {
        self.apply(pass, &mut function);
        self.print(&mut function)
    }

    fn print(&self, function: &mut Function) -> String {
        function.sweep();
        assert_eq!(ir::verify(function), Ok(()));
        Printer { function, interner: &self.interner }.code()
    }

    fn read_nest(&self, text: &str) -> (Nest, Vec<Summary>) {
        let mut nest = read::nest(text, &self.interner);
        let summaries = nest.functions.iter_mut().map(Summary::of).collect();
        (nest, summaries)
    }
}

#[track_caller]
fn check(pass: &Pass, before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    assert_code(&bench.run(pass, bench.read(before)), after);
}

#[track_caller]
fn check_unchanged(pass: &Pass, code: &str) {
    check(pass, code, code);
}

/// Indentation does not count.
#[track_caller]
fn assert_code(actual: &str, expected: &str) {
    let plain = |text: &str| text.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n");
    assert_eq!(plain(expected), plain(actual));
}
