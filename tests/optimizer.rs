//! Each optimisation happens where it should, and leaves behaviour alone where it must not.

mod support;

use minihbc::Target;
use pretty_assertions::assert_eq;
use support::check;

/// The opcodes and labels of the function named `f`, on HBC 99.
fn opcodes(source: &str) -> String {
    let listing = minihbc::disassemble(&support::compile_bare(source, Target::Hbc99)).unwrap();
    let mut lines = listing
        .lines()
        .skip_while(|line| !(line.starts_with("function") && line.contains("\"f\"")));
    lines.next().expect("the script has a function f");
    lines.map_while(|line| line.split_whitespace().next()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_counting_loop_has_no_moves_or_constants_inside() {
    assert_eq!(
        opcodes(
            "function f() { var sum = 0; for (var i = 0; i < 9; i++) sum += i * 2; return sum }"
        ),
        "LoadConstZero LoadConstZero LoadConstUInt8 JNotLessN LoadConstUInt8 L1: MulN AddN Inc JLessN L2: Ret"
    );
}

#[test]
fn constants_fold_and_dead_code_goes() {
    let source =
        "function f() { const n = 6 * 7; function unused() {} if (n < 0) throw n; return n }";
    assert_eq!(opcodes(source), "LoadConstUInt8 Ret");
}

#[test]
fn a_captured_variable_is_loaded_once_if_only_its_owner_writes_it() {
    let loads = |writer| {
        let source = format!(
            "(function () {{ var g = a; {writer}; return function f() {{ g(); g() }} }})()"
        );
        opcodes(&source).matches("LoadFromEnvironment").count()
    };
    assert_eq!((loads("g = b"), loads("keep(() => g = b)")), (1, 2));
}

#[test]
fn a_variable_can_change_under_a_closure_when_its_owner_is_a_generator() {
    let source = "function* owner() { var n = 1; yield () => [n, steps.next(), n]; n = 2 }
        var steps = owner(), seen = steps.next().value();
        print(seen[0], seen[2])";
    check(source, "1 2\n");
}

#[test]
fn arguments_are_computed_in_their_outgoing_registers() {
    assert_eq!(
        opcodes("function f(g) { return g(1, 2, 3, 4) }"),
        "LoadParam LoadConstUInt8 LoadConstUInt8 LoadConstUInt8 LoadConstUInt8 LoadConstUndefined Call Ret"
    );
}

#[test]
fn a_dense_switch_is_a_table() {
    let has_table = |count, step| {
        let cases: String = (0..count).map(|n| format!("case {}: g({n});", n * step)).collect();
        opcodes(&format!("function f(x) {{ switch (x) {{ {cases} }} }}")).contains("SwitchImm")
    };
    assert_eq!((has_table(8, 1), has_table(8, 1000)), (true, false));
    // A long switch may be sparser than a short one.
    assert_eq!((has_table(30, 10), has_table(5, 10)), (true, false));
}

#[test]
fn call_and_apply_may_be_anything() {
    let source = "function show() { return [this.name].concat([].slice.call(arguments)).join() }
        var fake = { call: (...list) => 'call ' + list.length, apply: (_, list) => 'apply ' + list.length };
        function viaCall(f) { return f.call({ name: 'n' }, 1, 2) }
        function viaApply(f) { 'use strict'; return f.apply({ name: 'n' }, arguments).replace(/,f.*/s, '') }
        function changed() { arguments[0] = 'new'; return show.apply({ name: 'n' }, arguments) }
        print(viaCall(show), viaCall(fake), viaApply(show, 1), viaApply(fake, 1), changed('old'));
        try { viaCall({ call: show.call }) } catch (error) { print(error.name) }";
    check(source, "n,1,2 call 3 n apply 2 n,new\nTypeError\n");
}
