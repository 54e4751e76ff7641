//! A use of a `let`, `const` or `class` is checked only where it may come too early.

use minihbc::Target;

use crate::support;

fn checks_in(body: &str, target: Target) -> usize {
    let bytecode = support::compile_bare(&format!("function f(a) {{ {body} }}"), target);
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
