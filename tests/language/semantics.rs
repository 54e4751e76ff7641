//! Programs that print on every VM what they print under Node.

use crate::support;

#[track_caller]
fn agrees_with_node(source: &str) {
    let attempt = "function attempt(f) { try { print(f()); } catch (e) { print(e.name); } }";
    let source = format!("{attempt}\n{source}");
    let expected = support::node::run(&source).output();
    assert!(!expected.is_empty());
    support::check(&source, &expected);
}

#[test]
fn every_built_in_can_be_extended() {
    agrees_with_node(
        "for (const [Base, ...list] of [
           [Object], [Object, { x: 1 }], [Object, 1], [Function, ''], [Array, 2], [Error, 'm'],
           [TypeError], [Boolean], [Number, 1], [String, 's'], [Date, 0], [RegExp, 'a', 'g'], [Map],
           [Set, [1]], [WeakMap], [WeakSet], [Promise, () => {}], [ArrayBuffer, 1], [Uint8Array, 1],
           [DataView, new ArrayBuffer(1)],
         ]) {
           class Middle extends Base { #a = 1; m() { return this.#a; } }
           class Last extends Middle { constructor() { super(...list); } }
           const it = new Last();
           print(it instanceof Last, it instanceof Base, it.m(), it.x, it.length);
         }",
    );
}

#[test]
fn a_frozen_argument_is_untied_from_its_parameter() {
    agrees_with_node(
        "print(function (a) { Object.freeze(arguments); a = 2; return [a, arguments[0]]; }(1));
         print(function (a) { a = NaN; arguments[0] = 3; return a; }(1));
         print(function (a) {
           Object.defineProperty(arguments, 0, { value: 5, writable: false });
           const before = a++;
           return [before, a, arguments[0]];
         }(1));",
    );
}

/// V8 leaves most of these sloppy, against the standard.
#[test]
fn class_heritage_and_keys_are_strict_in_a_sloppy_function() {
    support::check(
        "var frozen = Object.freeze({ a: 1 });
         for (const f of [
           () => class { [frozen.a = 2]() {} },
           () => class extends (frozen['a' + '']++, Object) {} ,
           () => class { [delete frozen.a]() {} },
           () => class { [NaN = 1]() {} },
           () => class { [undeclared = 1]() {} },
         ]) try { f(); } catch (e) { print(e.name); }",
        &("TypeError\n".repeat(4) + "ReferenceError\n"),
    );
}

#[test]
fn distant_variables_are_reached_through_loops_and_generators() {
    let opening: String = (0..140)
        .map(|n| {
            format!("(function* (a{n}) {{ for (let b{n} = {n}; ; b{n}++) if (b{n} > {n}) yield ")
        })
        .collect();
    let sum: String = (0..140).map(|n| format!("a{n} * b{n}++ + ")).collect();
    let closing = "; })".repeat(140);
    agrees_with_node(&format!(
        "let f = {opening}() => {sum}0{closing};
         for (let n = 0; n < 140; n++) f = f(n).next().value;
         print(f(), f());"
    ));
}

#[test]
fn a_bound_class_makes_instances_of_the_class() {
    agrees_with_node(
        "class A { constructor(a) { this.a = a; this.made = new.target.name; } }
         class B extends A {}
         class C extends B { constructor(a) { super(a + 1); } }
         for (const Class of [B, C]) {
           const it = new (Class.bind(null, 1))();
           print(it instanceof Class, it.a, it.made);
         }",
    );
}

#[test]
fn class_definitions_check_their_parent_and_keys() {
    agrees_with_node(
        "function Proxy() {}
         for (const parent of [() => {}, async function () {}, 1, Math.abs, null, Map])
           attempt(() => typeof class extends parent {});
         attempt(() => class { static ['prototype']() {} });
         attempt(() => class { static ['prototype'] = 1; });",
    );
}

#[test]
fn a_call_as_a_loop_variable_throws_when_it_is_assigned() {
    agrees_with_node("attempt(() => { for (print('called') of [1]); });");
}

#[test]
fn strict_code_does_not_revive_a_name_of_with() {
    support::check(
        "var o = { x: 1 };
         with (o) try { (() => { 'use strict'; x = delete o.x; })(); } catch (e) { print(e.name, o.x); }",
        "ReferenceError undefined\n",
    );
}

/// The older VMs keep no difference between the two.
#[test]
fn an_empty_description_is_not_a_missing_one() {
    let source = "for (const key of [Symbol(''), Symbol()]) print({ [key]() {} }[key].name);";
    support::check_on(&[minihbc::Target::Hbc99], source, "[]\n\n");
}

#[test]
fn bit_not_converts_its_operand_once() {
    agrees_with_node("print(~{ valueOf() { print('valueOf'); return 1; } }, String(~1n));");
}
