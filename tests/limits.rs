//! Generated code compiles and runs. Code past the limits is refused, and never crashes.

#[path = "support/command.rs"]
mod command;
mod support;

use command::{Folder, assert_mentions, stderr};
use minihbc::{DiagnosticKind, Error, Options, Target};
use pretty_assertions::assert_eq;

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

/// Large programs are slow to compile in a debug build, so these take one target each.
#[track_caller]
fn check(source: &str, expected: &str) {
    let bytecode = support::compile(source, &support::options(Target::Hbc89, true));
    if let Some(vm) = support::vm::find(Target::Hbc89) {
        assert_eq!(vm.run(&bytecode).output(), expected);
    }
}

#[test]
fn an_else_if_of_5000_arms() {
    let arms = each(5000, |n| format!("if (a === {n}) return {};\nelse ", n * 2));
    check(&format!("function f(a) {{ {arms} return -1; }} print(f(4999), f(5000));"), "9998 -1\n");
}

#[test]
fn jumps_leave_a_long_else_if_chain() {
    let arms = each(300, |n| format!("if (a === {n}) {};\nelse ", ["continue", "break"][n % 2]));
    let source = format!("for (var a of [0, 200, 298, 500, 299, 501]) {{ {arms} print(a); }}");
    check(&source, "500\n");
}

#[test]
fn a_sum_of_100000_terms() {
    let sum = vec!["a"; 100_000].join(" + ");
    check(&format!("function f(a) {{ return {sum}; }} print(f(2));"), "200000\n");
}

#[test]
fn a_default_value_of_100000_members_in_a_script_that_is_split() {
    let (chain, padding) = (".b".repeat(100_000), " ".repeat(300 << 10));
    let function = format!("function f(a = b{chain}) {{ return a === b {} }}", &padding[..200]);
    let source = format!("(function (b) {{ {function} b.b = b; print(f()); {padding} }})({{}})");
    check(&source, "true\n");
}

#[test]
fn an_object_with_70000_property_names() {
    let properties = each(70_000, |n| format!("p{n}: {n},"));
    let source = format!("var o = {{{properties}}}; print(Object.keys(o).length, o.p69999);");
    check(&source, "70000 69999\n");
}

#[test]
fn a_function_with_1000_live_locals() {
    let locals = each(1000, |n| format!("let v{n} = next();"));
    let sum = each(1000, |n| format!("+ v{n}"));
    let source = format!("var n = 0; (next => {{ {locals} print({sum}); }})(() => n++);");
    check(&source, "499500\n");
}

#[test]
fn a_bundle_of_60000_modules() {
    let modules = each(60_000, |n| format!("__d(function () {{ return {n}; }});\n"));
    let source = format!("var sum = 0; function __d(f) {{ sum += f(); }}\n{modules}print(sum);");
    check(&source, "1799970000\n");
}

#[test]
fn runaway_nesting_is_refused_under_a_cap_on_address_space() {
    let folder = Folder::with_app();
    for (start, piece, count) in [
        ("", "[", 2_000_000),
        ("", "!", 5_000_000),
        ("", "a=>", 2_000_000),
        ("", "new ", 100_000),
        ("", "`${", 100_000),
        ("", "async(", 100_000),
        ("", "class a extends ", 100_000),
        ("", "for(;;)", 100_000),
        ("", "a**", 100_000),
        ("", "a?a:", 100_000),
        ("", "do ", 100_000),
        ("var ", "{a:", 100_000),
        ("function*f(){", "yield ", 100_000),
        ("a", "+a", 2_000_000),
        ("a", ".a", 2_000_000),
        ("a", "()", 2_000_000),
        ("", "<!--\n", 2_000_000),
        ("a = 1", "0", 200_000),
    ] {
        folder.write("app.js", format!("{start}{}n", piece.repeat(count)));
        let message = if cfg!(target_os = "linux") {
            stderr(&folder.shell("ulimit -v 8388608; exec \"$0\" compile app.js").code(1))
        } else {
            folder.fails("compile app.js")
        };
        assert_mentions(&message, "more than");
        assert!(message.len() < 300, "{message}");
    }
}

#[test]
fn an_oversized_source_is_refused_unread() {
    let source = vec![0; minihbc::MAX_SOURCE_BYTES + 1];
    let Err(Error::Source(error)) = minihbc::compile(&source, &Options::default()) else {
        panic!("expected a diagnostic");
    };
    assert_eq!(error.kind, DiagnosticKind::Limit);
}

#[test]
fn deep_with_statements_cost_one_lookup_for_each_name() {
    let source = format!("var o = {{ a: 7 }}; {} print(a);", "with (o) ".repeat(2000));
    assert!(support::compile_bare(&source, Target::Hbc99).len() < 200 * 2000);
    check(&source, "7\n");
}

#[test]
fn exits_through_nested_loops_have_a_limit() {
    let nested = |depth| {
        let loops = "for (const x of list) { if (x) return x;".repeat(depth);
        format!("function f(list) {{ {loops} {} }} print(f([0, 5]));", "}".repeat(depth))
    };
    check(&nested(50), "5\n");
    let Err(Error::Source(error)) = minihbc::compile(nested(2000).as_bytes(), &Options::default())
    else {
        panic!("two million closings of iterators were compiled");
    };
    assert_eq!(error.kind, DiagnosticKind::Limit);
}

#[test]
fn a_tagged_template_has_a_limit() {
    let script = |count| format!("tag`{}`", "\\n${0}".repeat(count));
    support::compile(&script(32_000), &Options::default());
    let Err(Error::Source(error)) =
        minihbc::compile(script(32_001).as_bytes(), &Options::default())
    else {
        panic!("it was accepted");
    };
    assert_eq!(DiagnosticKind::Limit, error.kind);
}
