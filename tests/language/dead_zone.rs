//! A use of a `let`, `const` or `class` is checked only where it may come too early.

use minihbc::Target;

use crate::support;

fn checks_in(body: &str, target: Target) -> usize {
    checks_in_script(&format!("function f(a) {{ {body} }}"), target)
}

fn checks_in_script(script: &str, target: Target) -> usize {
    let bytecode = support::compile_bare(script, target);
    minihbc::disassemble(&bytecode).unwrap().matches("ThrowIfEmpty").count()
}

#[test]
fn needless_checks_are_left_out() {
    for body in [
        "let x = a(); return x;",
        "const x = a(); return () => x;",
        "for (let i = 0; i < a; i++) a(() => i);",
        "for (const x of a) a(() => x);",
        "const g = () => g(); return g;",
        "function g() { return x; } const x = a(); return g;",
        "function g() { return h(); } function h() { return x; } let x = a(); return g;",
        "class C { m() { return C; } static s = C; } return C;",
        "return (x, y = x) => y;",
    ] {
        for &target in Target::ALL {
            assert_eq!(0, checks_in(body, target), "{body}");
        }
    }
}

#[test]
fn early_uses_throw() {
    let bodies = [
        "x; let x;",
        "x = 1; let x;",
        "typeof x; const x = 1;",
        "let x = x;",
        "g(); let x; function g() { return h(); } function h() { return x; }",
        "const g = () => x; g(); let x;",
        "switch (1) { case 0: let x; case 1: x; }",
        "for (let i = 0; i < 2; i++) { if (i) x; let x = 1; }",
        "for (const x of [x]);",
        "class C extends C {}",
        "class C { [C]() {} }",
        "((x = y, y) => {})();",
        "new (class extends Object { constructor() { this.x; super(); } })();",
    ];
    let attempt =
        |body| format!("try {{ (() => {{ {body} }})() }} catch (e) {{ print(e.name) }}\n");
    support::check(&bodies.map(attempt).concat(), &"ReferenceError\n".repeat(bodies.len()));
}

#[test]
fn a_global_function_needs_no_check_for_what_is_set_before_anything_runs() {
    let reader = "function read() { return x; }";
    let data = format!("const data = [{}];", "{ a: -1, 'b': [null, 'c'] },".repeat(2000));
    for opening in ["", "'use strict'; const a = 2 * (3 - 1), b = () => read();", &data] {
        let script = format!("{reader} {opening} let x = 1; print(read());");
        assert_eq!(0, checks_in_script(&script, Target::Hbc99), "{opening}");
        support::check(&script, "1\n");
    }
    for opening in [
        "read();",
        "const a = [read()];",
        "const a = { [read()]: 1 };",
        "const a = { ...{ get b() { return read(); } } };",
        "const a = 1 + { valueOf: () => read() };",
        "const { a } = { get a() { return read(); } };",
        "const a = 1n + 1;",
        "var a = 1;",
        "class A { static b = read(); }",
    ] {
        let script = format!("{reader} {opening} let x = 1;");
        assert_eq!(1, checks_in_script(&script, Target::Hbc99), "{opening}");
    }
}

#[test]
fn a_write_after_a_read_is_checked_only_if_the_read_may_be_skipped() {
    for (statement, checks) in [("x++", 1), ("x += a()", 1), ("x = a && x", 2)] {
        let body = format!("a(() => {{ {statement} }}); let x = 1;");
        assert_eq!(checks, checks_in(&body, Target::Hbc99), "{statement}");
    }
}
