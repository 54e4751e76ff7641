//! The output does not depend on the number of threads, or on the run.

#[path = "generated/generator/mod.rs"]
mod generator;
mod support;

use std::num::NonZeroUsize;

use generator::Program;
use minihbc::{Locations, Target};

/// About a megabyte in the shape of a bundle: thousands of top-level statements of uneven size,
/// which share strings, literals, regexes and whole function bodies.
fn bundle(keyword: &str) -> String {
    // With a global function, so small a script would have no segments.
    let mut source =
        format!("(function () {{\n{}}});\nvar define = () => {{}};\n", generator::script(&[]));
    for n in 0..4000 {
        let (common, rare) = (n % 7, n % 401);
        source += &format!(
            "define({n}, function (exports) {{
               exports.name{rare} = [{common}, 'text {rare}', {{ key{common}: {rare}.5 }}, {rare}n];
               return () => /a{{{common}}}ü/.test(tag`{rare}${{exports.shared}}`);
             }});\n"
        );
        if n % 100 == 0 {
            source += &format!("{keyword} global{n} = {};\n", Program::new(n).text());
        }
    }
    source
}

/// With `var` the script is parsed in segments, and with `let` as a whole.
fn check(target: Target, locations: Locations, keyword: &str) {
    let source = bundle(keyword);
    let build = |jobs| {
        let mut options = support::options(target, true);
        options.jobs = NonZeroUsize::new(jobs);
        options.locations = locations;
        support::try_compile(source.as_bytes(), &options).unwrap()
    };
    let first = build(1);
    for jobs in [2, 3, 16] {
        let output = build(jobs);
        // `assert_eq!` would print megabytes.
        assert!(first.bytecode == output.bytecode, "the bytecode differs with {jobs} jobs");
        assert!(first.source_map == output.source_map, "the source map differs with {jobs} jobs");
    }
}

#[test]
fn same_bytes_for_any_jobs_on_hbc_89() {
    check(Target::Hbc89, Locations::Embedded, "let");
}

#[test]
fn same_bytes_and_source_map_for_any_jobs_on_hbc_99() {
    check(Target::Hbc99, Locations::SourceMap, "var");
}
