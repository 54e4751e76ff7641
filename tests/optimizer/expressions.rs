//! Literals that need not be made, and constants that fold.

use minihbc::Target;
use pretty_assertions::assert_eq;

use super::{check, listing, opcodes};

#[test]
fn a_literal_that_nothing_reads_is_not_made() {
    let source = "function f(a) { const unread = { a, list: [a, g()] } }";
    assert!(!opcodes(source).contains("New") && opcodes(source).contains("Call"));
}

#[test]
fn a_literal_may_be_tested_and_indexed_without_being_made() {
    let source = "function f(a) { const pair = { 0: a, 1: 2 }; return pair ? pair?.[0] : pair[1] }";
    assert_eq!(opcodes(source), "LoadParam Ret");
}

#[test]
fn a_literal_before_and_is_not_made() {
    let source = "function f(x) { const point = { x }; return point && point.x }";
    assert_eq!(opcodes(source), "LoadParam Ret");
}

#[test]
fn a_zero_on_either_side_of_or_is_a_conversion() {
    let source =
        "function f(a) { return 0 | a } print(f(-1.5), f('7'), f({ valueOf: () => 2 ** 32 + 1 }));
        try { f(1n) } catch (error) { print(error.name) }";
    assert_eq!(opcodes(source), "LoadParam ToInt32 Ret");
    check(source, "-1 7 1\nTypeError\n");
}

#[test]
fn an_unread_result_goes_if_it_calls_nothing() {
    let code = |operand| {
        opcodes(&format!(
            "function f(a) {{ for (var i = 0; i < 9; i++) -{operand}, i > {operand} }}"
        ))
    };
    assert!(!code("i").contains("Negate") && !code("i").contains("Greater"), "{}", code("i"));
    assert!(code("a").contains("Negate Greater"), "{}", code("a"));
}

/// The comment makes the script too long for all small functions to be inlined.
#[test]
fn a_field_that_a_helper_defines_is_stored_by_its_name() {
    let source = format!(
        "(() => {{
           const put = (o, key, value) => key in o ? Object.defineProperty(o, key, {{ value }}) : o[key] = value;
           const define = (o, key, value) => put(o, typeof key !== 'symbol' ? key + '' : key, value);
           class f {{ constructor() {{ define(this, 'a', 1); define(this, 'b', 2); define(this, 'a', 3) }} }}
           globalThis.f = f;
           print(JSON.stringify(new f()));
         }})() /*{}*/",
        " ".repeat(2 << 20)
    );
    assert_eq!(opcodes(&source).matches("PutById").count(), 3);
    check(&source, "{\"a\":3,\"b\":2}\n");
}

#[test]
fn a_function_is_inlined_if_it_is_assigned_after_its_declaration() {
    let source = "function f(n) { let twice; twice = it => it * 2; return twice(n) }
        function early(is) { let twice; if (is) twice = it => it * 2; return twice(2) }
        print(f(3), early(true));
        try { early(false) } catch (error) { print(error.name) }";
    assert_eq!(opcodes(source), "LoadConstUInt8 LoadParam Mul Ret");
    check(source, "6 4\nTypeError\n");
}

#[test]
fn closures_are_inlined_out_of_a_returned_object() {
    let source = "function f(n) {
        const signal = value => ({ get: () => value, set: next => { value = next } });
        const { get, set } = signal(0);
        while (n--) set(get() + 1);
        return get();
    }";
    let code = opcodes(source);
    assert!(!code.contains("Call") && !code.contains("New"), "{code}");
}

#[test]
fn a_getter_and_its_setter_are_defined_at_once() {
    let literal = |setter| format!("{{ get a() {{ return 1 }}, set {setter}(n) {{ print(n) }} }}");
    let definitions = |setter| {
        opcodes(&format!("function f() {{ return {} }}", literal(setter)))
            .matches("GetterSetter")
            .count()
    };
    assert_eq!((definitions("a"), definitions("b")), (1, 2));
    check(&format!("var o = {}; o.a = 2; print(o.a)", literal("a")), "2\n1\n");
}

#[test]
fn a_string_skips_its_conversion_in_a_template() {
    assert!(opcodes("function f(a) { return `${a.b}!` }").contains("JmpTypeOfIs ToPropertyKey"));
}

#[test]
fn folded_constants_have_the_values_of_the_standard() {
    let folded = [
        ("2 ** 32", "4294967296"),
        ("(-3) ** 3", "-27"),
        ("1 / (-4 % 2)", "-Infinity"),
        ("5.5 % -2", "1.5"),
        ("-1 >>> 0", "4294967295"),
        ("1e21 | 0", "-559939584"),
        ("-2147483649.5 | 0", "2147483647"),
        ("~NaN", "-1"),
        ("1 << -1", "-2147483648"),
        ("-8 >> 33", "-4"),
        ("1 + 2 + 'a' + -3", "3a-3"),
        ("`${12}px`", "12px"),
        ("typeof null + typeof 1", "objectnumber"),
    ];
    for (expression, _) in folded {
        let code = opcodes(&format!("function f() {{ return {expression} }}"));
        assert!(
            code.starts_with("LoadConst") && code.split(' ').count() == 2,
            "{expression}: {code}"
        );
    }
    let source: String = folded.iter().map(|(it, _)| format!("print({it});")).collect();
    check(&source, &folded.map(|(_, value)| format!("{value}\n")).concat());
    check("print('' + -0, 'a' + 0.5, 2 ** -1, 2 ** 64)", "0 a0.5 0.5 18446744073709552000\n");
}

#[test]
fn min_max_and_abs_are_comparisons_with_the_results_of_the_calls() {
    let source = "function f(a, b) { return [Math.min(a, b), Math.max(a, b), Math.abs(a)] }";
    assert_eq!(opcodes(source).matches("JmpBuiltinIsNot").count(), 3);
    let calls = "const show = (a, b) => print(f(a, b).map(n => Object.is(n, -0) ? '-0' : n).join());
        show(1, 2); show(-1, -2); show(0, -0); show(-0, 0); show(NaN, 1); show(1, NaN); show('-3', null);
        Math.min = Math.max = Math.abs = () => 7; show(1, 2)";
    let expected = "1,2,1\n-2,-1,1\n-0,0,0\n-0,0,0\nNaN,NaN,NaN\nNaN,NaN,1\n-3,0,3\n7,7,7\n";
    check(&format!("{source} {calls}"), expected);
}

#[test]
fn a_test_for_undefined_needs_no_comparison() {
    assert_eq!(
        opcodes("function f(a = 1) { return a }"),
        "LoadParam JmpUndefined Jmp L1: LoadConstUInt8 L2: Ret"
    );
}

#[test]
fn a_literal_gets_its_keys_at_once_without_direct_slots() {
    let has_buffer = |fields| {
        let source = format!("function f(a) {{ return {{ {fields} }} }}");
        listing(&source, Target::Hbc96).contains("NewObjectWithBuffer")
    };
    assert_eq!((has_buffer("a, b: a"), has_buffer("a, b: a, c: a")), (false, true));
    let source = "Object.defineProperty(Object.prototype, 'b', { set() { print('inherited') } });
        function f(a) { return { c: a, b: a, 0: a, none: undefined, a: null } }
        print(Object.entries(f(1)).join(' '), f(1).none === undefined)";
    check(source, "0,1 c,1 b,1 none, a, true\n");
}
