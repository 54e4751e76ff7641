//! With debug info, an added line moves every later function. The patch stays small all the same,
//! and stack traces stay right wherever the streams of locations have gone.

use std::{io::Write, process::Command};

use fastrand::Rng;
use minihbc::{Locations, Options, Target};
use oxc_sourcemap::SourceMapBuilder;
use pretty_assertions::assert_eq;

use super::{
    command::{Folder, assert_mentions},
    options,
    support::{self, process},
    try_on, update, vm,
};

/// Calls each function with every number up to the one that it survives.
const DRIVER: &str = "\
all.forEach(function (it) {
  for (var n = 0; ; n++) {
    try { return it(n); } catch (error) { print(error.stack.split('\\n')[1].trim()); }
  }
});
";

/// A function that can throw on each of its lines.
#[derive(Clone)]
struct Thrower {
    name: usize,
    /// How far each line is indented.
    indents: Vec<usize>,
}

fn thrower(name: usize, most_lines: usize, random: &mut Rng) -> Thrower {
    let lines = random.usize(1..=most_lines);
    Thrower { name, indents: (0..lines).map(|_| random.usize(..90)).collect() }
}

/// A frame of a stack trace. Lines and columns count from 1.
struct Frame {
    name: usize,
    line: usize,
    column: usize,
}

/// The script, and the frames that it prints.
fn script(blank_lines: usize, throwers: &[Thrower]) -> (String, Vec<Frame>) {
    let mut lines = vec![String::new(); blank_lines];
    let mut frames = Vec::new();
    lines.push("var all = [];".into());
    for &Thrower { name, ref indents } in throwers {
        lines.push(format!("all.push(function f{name}(n) {{"));
        for (n, &indent) in indents.iter().enumerate() {
            let test = format!("{}if (n === {n}) ", " ".repeat(indent));
            lines.push(format!("{test}absent;"));
            frames.push(Frame { name, line: lines.len(), column: test.len() + 1 });
        }
        lines.push("});".into());
    }
    (lines.join("\n") + "\n" + DRIVER, frames)
}

/// With an input map, every five lines come from the next of three files.
fn file_of(line: usize) -> usize {
    line / 5 % 3
}

fn input_map(source: &str, frames: &[Frame]) -> String {
    let mut map = SourceMapBuilder::default();
    for file in ["0.js", "1.js", "2.js"] {
        map.add_source_and_content(file, "");
    }
    for line in 0..source.lines().count() {
        let column = frames.iter().find(|it| it.line == line + 1).map_or(0, |it| it.column - 1);
        let (file, line) = (file_of(line + 1) as u32, line as u32);
        map.add_token(line, 0, line, column as u32, Some(file), None);
    }
    map.into_sourcemap().to_json_string()
}

/// Builds a chain of versions, in which streams grow, shrink, come and go.
fn check_traces(target: Target, has_input_map: bool) {
    let mut random = Rng::with_seed(7);
    let mut throwers: Vec<_> = (0..24).map(|name| thrower(name, 5, &mut random)).collect();
    let mut file: Option<Vec<u8>> = None;
    for version in 0..5 {
        let (source, frames) = script(version * 13, &throwers);
        let mut options = options(target, Locations::Embedded);
        options.input_source_map = has_input_map.then(|| input_map(&source, &frames));
        let bytecode = match &file {
            Some(base) => update(base, &source, &options).bytecode,
            None => support::compile(&source, &options),
        };
        if let Some(vm) = vm::find(target) {
            let print = |&Frame { name, line, column }| match has_input_map {
                true => format!("at f{name} ({}.js:{line}:{column})\n", file_of(line)),
                false => format!("at f{name} (bundle.js:{line}:{column})\n"),
            };
            let expected: String = frames.iter().map(print).collect();
            assert_eq!(expected, vm.run(&bytecode).output(), "HBC {target}, version {version}");
            // Hermes's disassembler reads the gaps too, as its debugger does.
            let listing = vm.run_with(&["-dump-bytecode"], &bytecode, process::TIMEOUT).output();
            assert_mentions(listing, "end of debug source table");
        }
        file = Some(bytecode);

        throwers.remove(random.usize(..20));
        throwers.insert(random.usize(..20), thrower(100 + version, 5, &mut random));
        throwers[random.usize(..20)].indents.push(70);
        throwers[random.usize(..20)].indents.fill(0);
    }
}

#[test]
fn every_frame_is_right_in_a_chain_of_updates() {
    for &target in Target::ALL {
        check_traces(target, false);
        check_traces(target, true);
    }
}

fn patch_size(old: &str, new: &str, options: &Options) -> Option<usize> {
    let (folder, base) = (Folder::with_app(), support::compile(old, options));
    folder.write("old", &base);
    folder.write("new", try_on(&base, new, options).unwrap().bytecode);
    let mut bsdiff = Command::new("bsdiff");
    let status = bsdiff.args(["old", "new", "patch"]).current_dir(folder.path("")).status().ok()?;
    assert!(status.success());
    Some(folder.read("patch").len())
}

#[test]
fn moved_lines_cost_a_patch_less_than_two_bits_a_function() {
    let mut random = Rng::with_seed(8);
    let mut function = |name| {
        let calls = "a();\n".repeat(random.usize(1..10));
        format!("all.push(function (a) {{\n{calls}return {name}; }});\n")
    };
    let count = 1500;
    let old = "\n".repeat(9000) + &(0..count).map(&mut function).collect::<String>();
    let new = format!("\n\n{old}");
    for target in [Target::Hbc96, Target::Hbc99] {
        let size = |locations| patch_size(&old, &new, &options(target, locations));
        let (Some(with), Some(without)) = (size(Locations::Embedded), size(Locations::Omitted))
        else {
            // The test harness would hide what `eprintln!` prints.
            return writeln!(std::io::stderr(), "SKIPPED: no `bsdiff` on PATH").unwrap();
        };
        assert!(with - without < count / 4, "HBC {target}: {with} bytes against {without}");
    }
}
