//! The directives that decide what `Function.prototype.toString` returns.

use minihbc::Target;

use crate::support::{check, compile_bare};

#[test]
fn show_source_reaches_inner_functions() {
    check(
        "function f(a) { 'show source'; return (é) => é + a; }
         print(f); print(f());",
        "function f(a) { 'show source'; return (é) => é + a; }\n(é) => é + a\n",
    );
}

#[test]
fn every_kind_of_function_shows_its_own_text() {
    let texts = [
        "function* g(a) { yield a; }",
        "async function h() { await 1; }",
        "async function* i() { yield 1; }",
        "class C { x = 1; constructor() {} }",
        "async (a) => a",
    ];
    let prints = texts.map(|text| format!("print({text});")).concat();
    check(&format!("'show source'; {prints}"), &format!("{}\n", texts.join("\n")));
}

#[test]
fn methods_show_their_key() {
    check(
        "'show source';
         class C { static m(a) {} get x() {} #p() {} static p = new C().#p; }
         print(C.m, Object.getOwnPropertyDescriptor(C.prototype, 'x').get, C.p, { *['k']() {} }.k);",
        "m(a) {} get x() {} #p() {} *['k']() {}\n",
    );
}

#[test]
fn hiding_wins_over_showing() {
    check(
        "'show source';
         function hidden() { 'hide source'; return function inner() { 'show source'; }; }
         function secret() { 'sensitive'; }
         function plain() {}
         print([hidden, hidden(), secret, plain].map((f) => /native code/.test(f)));",
        "true,true,true,false\n",
    );
}

/// Functions nested `depth` deep, outermost first. Every third has a character outside ASCII.
fn nested_texts(depth: usize) -> Vec<String> {
    let mut texts = vec![format!("function () {{ /* {} */ }}", "padding ".repeat(40))];
    for level in 1..depth {
        let comment = ["😀é", "", ""][level % 3];
        texts.insert(0, format!("function () {{ /*{comment}*/ return {}; }}", texts[0]));
    }
    texts
}

#[test]
fn long_nested_functions_show_their_own_text() {
    let texts = nested_texts(8);
    let lines = format!("{}\n", texts.join("\n"));
    let show = format!("for (var f = {}; f; f = f()) print(f);", texts[0]);
    check(&format!("'show source'; {show} {show}"), &lines.repeat(2));
}

#[test]
fn nested_functions_share_their_text() {
    let padding = "padding ".repeat(10_000);
    let nest = format!("{}{{ /* {padding} */ }}", "() => ".repeat(200));
    let bytecode = compile_bare(&format!("'show source'; f = {nest};"), Target::Hbc99);
    assert!(bytecode.len() < 2 * nest.len(), "{} bytes", bytecode.len());
}

#[test]
fn source_is_left_out_by_default() {
    check("print(function f(a) { return a; })", "function f(a0) { [bytecode] }\n");
}
