//! Early errors, constructs that are refused by name, and warnings.

use minihbc::{Diagnostic, DiagnosticKind, Error, Options};

use crate::support;

#[track_caller]
fn refusal(source: &str) -> Diagnostic {
    match minihbc::compile(source.as_bytes(), &Options::default()) {
        Err(Error::Source(diagnostic)) => diagnostic,
        other => panic!("{source} is not refused: {:?}", other.err()),
    }
}

fn warnings(source: &str) -> Vec<Diagnostic> {
    crate::support::try_compile(source.as_bytes(), &Options::default()).unwrap().warnings
}

const INVALID: &[&str] = &[
    "let a; var a;",
    "let a; { var a; }",
    "{ function a() {} let a; }",
    "'use strict'; { function a() {} function a() {} }",
    "function f(a) { let a; }",
    "try {} catch ([e]) { var e; }",
    "switch (0) { case 0: let a; default: class a {} }",
    "for (let a of []) { var a; }",
    "let let;",
    ";#!\n",
    "(a, a) => {}",
    "function f(a = 1) { 'use strict'; }",
    "function eval() { 'use strict'; }",
    "function f(static) { 'use strict'; }",
    "function* g(a = yield) {}",
    "a: a: ;",
    "a: async function f() {}",
    "if (0) let\n[a] = 0;",
    "for (var [a] = 0 in {});",
    "function f() { for (var a = b in c; ; ); }",
    "function f() { for (let a = b in c; ; ); }",
    "function f() { for (let a = b in c); }",
    "function f() { for (var a = b in ); }",
    "function f() { for (var a = 0, b in c); }",
    "function f() { 'use strict'; for (var a = b in c); }",
    "async function f() { for await (var a = b in c); }",
    "new\nimport('a').b",
    "import(...a)",
    "a: { continue a; }",
    "while (0) function f() {}",
    "'use strict'; if (0) function f() {}",
    "'use strict'; delete (a);",
    "new.target",
    "function f() { super.x; }",
    "class C { constructor() { super(); } }",
    "class C { constructor() {} constructor() {} }",
    "class C { get constructor() {} }",
    "class C { static prototype() {} }",
    "class C { x = arguments; }",
    "class C { x = () => arguments; constructor() {} }",
    "class C extends B { x = super(); constructor() { super(); } }",
    "class C { #a; #a; }",
    "class C { get #a() {} static set #a(v) {} }",
    "class C { m() { this.#a; } }",
    "class C { #a; m() { delete this?.#a; } }",
    "({ __proto__: 1, '__proto__': 2 })",
    "({ a = 1 })",
    "a?.b = 1",
    "a?.b``",
    "`\\u`",
    "/(/",
];

#[test]
fn early_errors_are_syntax_errors() {
    for source in INVALID {
        assert_eq!(DiagnosticKind::Syntax, refusal(source).kind, "{source}");
    }
}

#[test]
fn node_refuses_them_too() {
    let script = format!(
        "for (const source of {INVALID:?})
           try {{ new (require('vm').Script)(source); print(source); }} catch {{}}"
    );
    assert_eq!("", support::node::run(&script).output());
}

#[test]
fn what_is_not_supported_is_named() {
    for (source, name) in [
        ("{ using a = b(); }", "`using`"),
        ("async function f() { await using a = b(); }", "`using`"),
        ("for (using a of b);", "`using`"),
        ("async function f() { for (await using a of b); }", "`using`"),
        ("@sealed class C {}", "decorator"),
        ("class C { @bound m() {} }", "decorator"),
        ("class C { accessor a; }", "`accessor`"),
        ("import a from 'a';", "bundle"),
        ("export const a = 1;", "bundle"),
    ] {
        let message = refusal(source).message;
        assert!(message.contains(name), "{source}: {message}");
    }
}

#[test]
fn errors_name_the_private_member() {
    support::check(
        "class C {
           #m() {}
           get #g() {}
           set #s(value) {}
           static attempts = [(c) => (c.#m = 1), (c) => (c.#g = 1), (c) => c.#s, () => ({}).#m()];
         }
         for (const f of C.attempts) try { f(new C()); } catch (e) { print(e.message); }",
        "Cannot assign to private method #m\nPrivate accessor #g has no setter\n\
         Private accessor #s has no getter\nThis object has no private member #m\n",
    );
}

#[test]
fn direct_eval_warns_and_sees_only_globals() {
    let source = "var a = 'global';\n(function (a) { print(eval('a')); })('local');";
    let [warning] = &warnings(source)[..] else { panic!("expected one warning") };
    assert!(warning.line == 2 && warning.message.contains("`eval`"), "{warning}");
    support::check(source, "global\n");
    assert_eq!(warnings("(0, eval)('a'); eval?.('a'); (eval) => eval('a');"), []);
}

#[test]
fn dynamic_import_warns_and_rejects() {
    let source = "import('a').catch((error) => print(error.name)); print('first');";
    let [warning] = &warnings(source)[..] else { panic!("expected one warning") };
    assert!(warning.message.contains("`import()`"), "{warning}");
    support::check(source, "first\nTypeError\n");
}

#[test]
fn the_regex_flag_v_warns() {
    let [warning] = &warnings("/a/u;\n  /[\\w--a]/v;")[..] else { panic!("expected one warning") };
    assert_eq!((warning.line, warning.column), (2, 3));
}
