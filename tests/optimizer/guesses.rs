//! Methods and global functions that are inlined on a guess.

use pretty_assertions::assert_eq;

use super::{check, opcodes};

/// How many products `f` has, where only the methods multiply.
fn copies(methods: &str, body: &str) -> usize {
    opcodes(&format!("class A {{ {methods} }} function f(a) {{ {body} }}")).matches("Mul").count()
}

#[test]
fn a_call_that_repeats_takes_in_the_only_function_of_its_name() {
    let twice = "twice(n) { return n * 2 }";
    assert_eq!(copies(twice, "while (a) a = a.twice(a)"), 1);
    assert_eq!(copies(twice, "a.twice(a)"), 0);
    assert_eq!(copies(&format!("{twice} static {twice}"), "while (a) a = a.twice(a)"), 0);
    assert_eq!(copies("push(n) { return n * 2 }", "while (a) a = a.push(a)"), 0);
}

#[test]
fn a_fallback_is_no_guess() {
    let has_copy = |value| {
        let source = format!(
            "const a = {{}}; a.twice = {value}; function f(n) {{ while (n) n = a.twice(n) }}"
        );
        opcodes(&source).contains("Mul")
    };
    assert_eq!((has_copy("n => n * 2"), has_copy("g || (n => n * 2)")), (true, false));
}

#[test]
fn a_method_that_each_object_has_anew_is_no_guess() {
    let has_copy = |maker| {
        let source = format!(
            "const all = []; {maker} all.push({{ twice: n => n * 2 }});
            function f(n) {{ while (n) n = all[n].twice(n) }}"
        );
        opcodes(&source).contains("Mul")
    };
    assert_eq!((has_copy("if (more())"), has_copy("while (more())")), (true, false));
}

#[test]
fn a_global_function_may_be_replaced_at_any_time() {
    let source = "function twice(n) { return n * 2 }
        function f() { for (var i = 1; i < 4; i++) { print(twice(i)); globalThis.twice = Math.sign } }";
    assert!(opcodes(source).contains("Mul"));
    check(&format!("{source} f()"), "2\n1\n1\n");
}

#[test]
fn a_missing_method_throws_before_its_function_is_made() {
    let source = "const early = [];
        function f(a) { for (var i = 0; i < 2; i++) early.push(a.twice(i)) }
        try { f({}) } catch (error) { print(error.name) }
        f({ twice: n => n * 2 });
        print(early.join())";
    assert!(opcodes(source).contains("Mul"));
    check(source, "TypeError\n0,2\n");
}

#[test]
fn another_closure_of_the_same_function_keeps_its_own_variables() {
    let source = "var made = [1, 10].map(factor => {
            function f(a) { for (var i = 1; i < 3; i++) print(a.scale(i)) }
            return { scale: n => n * factor, f };
        });
        made[0].f(made[0]);
        made[0].f(made[1])";
    assert!(opcodes(source).contains("Mul"));
    check(source, "1\n2\n10\n20\n");
}
