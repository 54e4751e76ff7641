//! Every program in `js-samples` and `tests/cases` prints its `.out` on the real VMs, and each
//! sample's bytecode matches its listing in `tests/golden`.
//!
//! Regenerate the listings with `UPDATE_GOLDEN=1 cargo test --test samples golden`.

mod support;

use std::{
    env, fs,
    panic::{self, RefUnwindSafe},
    path::{Path, PathBuf},
};

use minihbc::{DiagnosticKind, Error, Target};
use pretty_assertions::assert_eq;

/// The samples whose exact bytes are kept too: a listing hides padding, offsets and hashes.
const PINNED: [&str; 4] = ["hello", "strings", "literals", "exceptions"];

/// HBC 89 has no named groups.
const NAMED_GROUPS_CASE: &str = "regex-literal-named-groups";

struct Program {
    name: String,
    source: String,
    expected: String,
}

#[test]
fn samples_print_their_output() {
    for_each(&programs("js-samples"), |sample| support::check(&sample.source, &sample.expected));
}

#[test]
fn cases_print_their_output() {
    for_each(&programs("tests/cases"), |case| {
        let targets = if case.name == NAMED_GROUPS_CASE { &Target::ALL[1..] } else { Target::ALL };
        support::check_on(targets, &case.source, &case.expected);
    });
}

#[test]
fn named_groups_are_refused_on_hbc_89() {
    let source = read(&in_project("tests/cases").join(NAMED_GROUPS_CASE).with_extension("js"));
    let result = minihbc::compile(source.as_bytes(), &support::options(Target::Hbc89, true));
    let Err(Error::Source(diagnostic)) = result else { panic!("not refused: {result:?}") };
    assert_eq!(DiagnosticKind::Unsupported, diagnostic.kind);
    assert!(diagnostic.message.contains("96"), "no target is suggested: {diagnostic}");
}

#[test]
fn expected_output_is_what_node_prints() {
    for folder in ["js-samples", "tests/cases"] {
        for_each(&programs(folder), |program| {
            assert_eq!(support::node::run(&program.source).output(), program.expected);
        });
    }
}

#[test]
fn golden_listings() {
    for_each(&programs("js-samples"), |sample| {
        for &target in Target::ALL {
            let bytecode = support::compile_bare(&sample.source, target);
            let listing = minihbc::disassemble(&bytecode).unwrap();
            check_golden(&format!("{target}/{}.txt", sample.name), &listing);
        }
    });
}

#[test]
fn golden_bytes() {
    for name in PINNED {
        let source = read(&in_project("js-samples").join(name).with_extension("js"));
        for &target in Target::ALL {
            let bytecode = support::compile_bare(&source, target);
            check_golden(&format!("{target}/{name}.hex"), &hex_dump(&bytecode));
        }
    }
}

fn check_golden(name: &str, actual: &str) {
    let path = in_project("tests/golden").join(name);
    if env::var_os("UPDATE_GOLDEN").is_some() {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, actual).unwrap();
    }
    let advice = "if the change is meant, run `UPDATE_GOLDEN=1 cargo test --test samples golden`";
    let golden =
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{name}: {error}; {advice}"));
    assert_eq!(golden, actual, "{name} differs; {advice}");
}

fn hex_dump(bytes: &[u8]) -> String {
    let line = |(row, bytes): (usize, &[u8])| {
        let digits: String = bytes.iter().map(|byte| format!(" {byte:02x}")).collect();
        format!("{:04x}:{digits}\n", row * 16)
    };
    bytes.chunks(16).enumerate().map(line).collect()
}

/// Checks every program, so that one failure does not hide the next.
fn for_each(programs: &[Program], check: impl Fn(&Program) + RefUnwindSafe) {
    let mut failed = Vec::new();
    for program in programs {
        if panic::catch_unwind(|| check(program)).is_err() {
            eprintln!("^ in {}.js", program.name);
            failed.push(&program.name);
        }
    }
    assert!(failed.is_empty(), "these programs failed: {failed:?}");
}

fn programs(folder: &str) -> Vec<Program> {
    let entries = fs::read_dir(in_project(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "js"));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no programs");
    let program = |path: &PathBuf| Program {
        name: path.file_stem().unwrap().display().to_string(),
        source: read(path),
        expected: read(&path.with_extension("out")),
    };
    paths.iter().map(program).collect()
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
