//! Threads parse a large script from guessed statement boundaries. No guess may change the program.

mod support;

use minihbc::{Error, Options, Target};
use pretty_assertions::assert_eq;
use support::check;

/// Enough lines in column 0 for several guesses, wherever they stand.
fn filler(line: &str) -> String {
    format!("{line}\n").repeat((160 << 10) / line.len())
}

const COUNT: &str =
    "count++ /* ................................................................ */;";

/// A small script that declares a global function has no segments. This adds no line.
fn as_large(source: &str) -> String {
    format!("/*{}*/{source}", " ".repeat(2 << 20))
}

fn lines_in(text: &str) -> usize {
    text.lines().count()
}

#[test]
fn a_guess_inside_a_template_or_a_comment_is_dropped() {
    let lines = filler(COUNT);
    let source =
        format!("var count = 0;\nvar text = `{lines}`;\n{lines}print(count, text.length);");
    check(&source, &format!("{} {}\n", lines_in(&lines), lines.len()));
    let statements = filler("count++;");
    check(&format!("var count = 0;\n/*\n{statements}*/\nprint(count);"), "0\n");
}

#[test]
fn a_guess_inside_an_unindented_function_is_dropped() {
    let lines = filler(COUNT);
    let source = format!(
        "var count = 'global';\n(function (count) {{\n{lines}print(count);\n}})(0);\nprint(count);"
    );
    check(&source, &format!("{}\nglobal\n", lines_in(&lines)));
}

#[test]
fn many_unindented_functions_are_told_apart_by_their_braces() {
    let (lines, function_count) = (filler(COUNT), 8);
    // After the wrong guesses, one ending leaves a single long segment, and the other several.
    for ending in ["", ";"] {
        let function =
            |index| format!("function f{index}(count) {{\n{lines}return count;\n}}{ending}\n");
        let functions: String = (0..function_count).map(function).collect();
        let source = format!("var count = 'global';\n{functions}print(f0(0), f7(1), count);");
        check(
            &as_large(&source),
            &format!("{} {} global\n", lines_in(&lines), lines_in(&lines) + 1),
        );

        let broken = as_large(&format!("{functions}var 1;"));
        let Err(Error::Source(error)) = minihbc::compile(broken.as_bytes(), &Options::default())
        else {
            panic!("the last line is refused");
        };
        assert_eq!((error.line as usize, error.column), (lines_in(&broken), 5));
    }
}

#[test]
fn a_semicolon_in_a_comment_ends_nothing() {
    let calls =
        filler("(1) // ........................................................................;");
    let source = format!("var count = 0;\nvar f = () => (count++, f);\nf\n{calls};print(count)");
    check(&source, &format!("{}\n", lines_in(&calls)));
}

#[test]
fn a_statement_may_go_on_after_a_semicolon() {
    let padding = "/* ................................................................ */";
    let pairs =
        filler(&format!("if (count < 0) {padding};\nelse do count++ {padding};\nwhile (0) {{}}"));
    check(&format!("var count = 0;\n{pairs}print(count);"), &format!("{}\n", lines_in(&pairs) / 3));
}

#[test]
fn directives_hold_for_every_segment() {
    let (lines, probe) = (filler(COUNT), "print((function () { return this === undefined })());");
    check(&format!("'use strict';\nvar count;\n{lines}{probe}"), "true\n");
    check(&format!("var count;\n{lines}'use strict';\n{probe}"), "false\n");
}

#[test]
fn declarations_reach_back_over_segments() {
    let lines = filler(COUNT);
    let source =
        format!("print(late(), count);\n{lines}function late() {{ return 1 }}\nvar count;");
    check(&source, "1 undefined\n");
    check(&as_large(&source), "1 undefined\n");
    let source = format!(
        "var count;\nfunction get() {{ return late }}\n{lines}let late = 2;\nprint(get(), globalThis.late);"
    );
    check(&as_large(&source), "2 undefined\n");
}

#[test]
fn the_first_error_is_reported() {
    let lines = filler(COUNT);
    for fault in ["count = ;", "{ let a; let a; }", "/(/;"] {
        let source = format!("{lines}{fault}\n{lines}also wrong;");
        let Err(Error::Source(error)) = minihbc::compile(source.as_bytes(), &Options::default())
        else {
            panic!("{fault} was accepted");
        };
        assert_eq!(error.line as usize, lines_in(&lines) + 1, "{fault}");
    }
}

#[test]
fn the_code_is_the_same_wherever_segments_end() {
    let module = |n| {
        format!(
            "var v{n} = (function own() {{ return [own, v0, /a{n}/] }})();\n{{ let i = {n}; f(() => i); }};"
        )
    };
    let modules: Vec<_> = (0..700).map(module).collect();
    for &target in Target::ALL {
        let listing =
            |source: String| minihbc::disassemble(&support::compile_bare(&source, target)).unwrap();
        // Indented lines are never taken for the start of a segment.
        assert!(
            listing(modules.join("\n")) == listing(modules.join("\n").replace('\n', "\n ")),
            "HBC {target}"
        );
    }
}

/// Functions that share variables, and are long enough to be lowered on their own.
fn modules(separator: &str) -> String {
    let module = |n| {
        let padding = " ".repeat(1300);
        format!(
            "steps.push(function () {{ {padding} total += {n} * scale; return /[}}]/.test('}}') }});"
        )
    };
    (0..400).map(module).collect::<Vec<_>>().join(separator)
}

#[test]
fn every_shape_of_bundle_runs() {
    let run = "print(steps.every(step => step()), total);";
    let (lines, one_line) = (modules("\n"), modules(""));
    for source in [
        format!("var steps = [], total = 0, scale = 2;{one_line}{run}"),
        format!("const steps = []; let total = 0;\n{lines}\nconst scale = 2;{run}"),
        format!("(function (scale) {{\nvar steps = [], total = 0;\n{lines}\n{run}\n}})(2);"),
        format!("(() => {{ let steps = [], total = 0;{one_line} const scale = 2;{run} }})();"),
    ] {
        check(&source, "true 159600\n");
    }
}

#[test]
fn a_wrong_guess_at_the_end_of_a_body_is_dropped() {
    // Only a parser knows that these two slashes divide.
    let tricky =
        "steps.push(function () { var a = {} / 2; }); steps.push(function () { total /= 2; });";
    let source = format!(
        "(function (scale) {{ var steps = [], total = 0; {} {tricky}
            steps.forEach(step => step()); print(steps.length, total) }})(2)",
        modules("")
    );
    check(&source, "402 79800\n");
}

#[test]
fn an_error_in_a_body_that_was_skipped_is_found_at_its_place() {
    for fault in ["let a, a", "break", "1 +", "super.a", "'use strict'; 010"] {
        let padding = " ".repeat(700);
        let source =
            format!("(() => {{ {}\nf(function () {{ {fault} {padding} }}) }})", modules(""));
        let Err(Error::Source(error)) = minihbc::compile(source.as_bytes(), &Options::default())
        else {
            panic!("{fault} was accepted");
        };
        assert_eq!(error.line, 2, "{fault}");
    }
}
