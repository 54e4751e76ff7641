//! Loops with closures, and `finally`.

use pretty_assertions::assert_eq;

use super::{check, opcodes};

#[test]
fn a_pass_of_a_loop_makes_one_environment() {
    for head in ["let i = 0; i < 9; i++", "const i of list"] {
        let code =
            opcodes(&format!("function f() {{ for ({head}) {{ const j = -i; g(() => i + j) }} }}"));
        assert_eq!(code.matches("Create").count(), 2, "with its closure: {code}");
    }
}

#[test]
fn a_loop_goes_on_from_what_its_pass_has_left() {
    let source = "var later = [];
        for (let i = 0; i < 7; i++) {
            later.push(() => i++);
            if (i == 1) { i++; continue }
            if (i == 4) later[later.length - 1]();
        }
        print(later.map(it => it()).join())";
    check(source, "0,2,3,5,6\n");
}

#[test]
fn a_loop_reads_its_own_captured_variable_from_a_register() {
    let loads = |closure| {
        let source = format!("function f(n) {{ g({closure}); while (n < 9) g(n++) }}");
        opcodes(&source).contains("LoadFromEnvironment")
    };
    assert_eq!((loads("() => n"), loads("() => n++")), (false, true));
}

#[test]
fn a_short_finally_block_is_copied_to_each_way_out() {
    let copies = |block| {
        let source =
            format!("function f(a) {{ try {{ if (g()) return 1 }} finally {{ {block} }} }}");
        opcodes(&source).matches("Dec").count()
    };
    assert_eq!((copies("a.depth--"), copies("a.depth--; g(() => 1)")), (3, 1));
}

#[test]
fn a_copied_finally_block_runs_once_and_where_it_stands() {
    let source = "function returns(n) { try { return n } finally { n++ } }
        function throws(a) { try { try { return 1 } catch (e) { print('inner') } finally { a.b } } catch (e) { return 2 } }
        function hidden(n) { try { with ({ n: 5 }) return n } finally { print(n) } }
        print(returns(1), throws(null), hidden(3))";
    check(source, "3\n1 2 5\n");
}

#[test]
fn many_exits_may_pass_many_short_finally_blocks() {
    let (exits, depth) = ("if (n-- == 0) return;".repeat(1000), 200);
    let (opening, closing) = ("try {".repeat(depth), "} finally { count++ }".repeat(depth));
    check(
        &format!("var count = 0; (n => {{ {opening}{exits}{closing} }})(5); print(count)"),
        "200\n",
    );
}

#[test]
fn constants_made_from_numbers_need_no_dead_zone_check_in_a_global_function() {
    let is_checked = |declarations| {
        opcodes(&format!("{declarations}; function f() {{ return mask }}")).contains("ThrowIfEmpty")
    };
    assert!(!is_checked("const bits = 4, mask = ~(2 ** bits % 7 >>> 1)"));
    // Either of these may call `f`, through a `valueOf` or a global's getter.
    assert!(is_checked("const bits = { valueOf: () => f() }, mask = ~bits"));
    assert!(is_checked("const mask = ~bits"));
}

#[test]
fn a_variable_is_checked_for_its_dead_zone_once_on_each_path() {
    let checks = |body| {
        let source =
            format!("g(); let a = 1; function f(b) {{ {body} }} function set() {{ a = 2 }}");
        opcodes(&source).matches("ThrowIfEmpty").count()
    };
    assert_eq!(checks("g(a); if (b) g(a); return a"), 1);
    assert_eq!(checks("if (b) g(a); return a"), 2);
    assert_eq!(checks("try { g(a) } catch { return a }"), 2);
}

#[test]
fn a_loop_makes_its_first_checks_only_once() {
    let code =
        opcodes("g(); let sum = 0; const STEP = 2; function f(n) { while (n--) sum += STEP }");
    let (before, inside) = code.split_once("L1:").unwrap();
    assert_eq!([before, inside].map(|it| it.matches("ThrowIfEmpty").count()), [2, 0], "{code}");
}

#[test]
fn a_var_that_nothing_assigns_is_undefined() {
    let source = "(function () { var hook; keep(function f() { if (hook) hook() }) })()";
    assert_eq!(opcodes(source), "LoadConstUndefined Ret");
}

#[test]
fn a_first_value_that_nothing_can_see_does_not_count() {
    let has_check = |between| {
        let source = format!(
            "let twice = null; {between}; twice = n => n * 2; function f(n) {{ return twice(n) }}"
        );
        opcodes(&format!("(function () {{ {source} keep(f) }})()")).contains("JmpTrue")
    };
    assert_eq!((has_check(""), has_check("keep(f)")), (false, true));
}

#[test]
fn a_switch_on_a_constant_goes_straight_to_its_case() {
    let cases = super::numbered("case 1#: return 2#;", 10, " ");
    let call = |value| format!("(n => {{ switch (n) {{ {cases} }} }})({value})");
    assert_eq!(opcodes(&format!("function f() {{ return {} }}", call("13"))), "LoadConstUInt8 Ret");
    let calls = ["13", "9", "20", "13.5", "'13'", "NaN", "-Infinity"].map(call).join(", ");
    check(&format!("(() => print([{calls}].join()))()"), "23,,,,,,\n");
}

#[test]
fn code_after_a_check_that_always_throws_still_compiles() {
    let uses = [
        "({ a, b: 0, c: a })",
        "[a, 0, a]",
        "a + a + `${a}`",
        "Math.min(a, a)",
        "a[a]",
        "(a, typeof a)",
    ];
    let attempt = |code| {
        let body = format!("for (;;) {{ g({code}); let a = 1; a++; g(() => a) }}");
        format!("try {{ (() => {{ {body} }})() }} catch (e) {{ print(e.name) }}")
    };
    let source = format!("function g() {{}} {}", uses.map(attempt).concat());
    check(&source, &"ReferenceError\n".repeat(uses.len()));
}
