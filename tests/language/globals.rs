//! Syntax needs nothing of a VM that was started with less, and leaves room for polyfills.

use minihbc::Target;

use crate::support::{self, process::TIMEOUT};

#[track_caller]
fn check_with_flag(targets: &[Target], flag: &str, source: &str, expected: &str) {
    for vm in targets.iter().filter_map(|&target| support::vm::find(target)) {
        let run = vm.run_with(&[flag], &support::compile_bare(source, vm.target), TIMEOUT);
        pretty_assertions::assert_eq!(expected, run.output(), "HBC {}", vm.target);
    }
}

#[test]
fn classes_work_on_a_vm_without_reflect() {
    let source = include_str!("../cases/super-passes-new-target.js");
    let expected = include_str!("../cases/super-passes-new-target.out");
    check_with_flag(Target::ALL, "-Xes6-proxy=false", source, expected);
}

#[test]
fn an_async_generator_takes_a_polyfill_where_the_vm_has_no_promises() {
    let source = "
        function Promise(start) { start((value) => { this.value = value; }); }
        Promise.resolve = (value) => new Promise((resolve) => resolve(value));
        Promise.prototype.then = function (next) { next(this.value); };
        print((async function* () { yield 7; })().next().value.value);";
    check_with_flag(&[Target::Hbc89], "-Xes6-promise=false", source, "7\n");
}

#[test]
fn a_polyfill_may_replace_the_async_iterator_symbol() {
    for polyfill in [
        "Symbol.asyncIterator = Symbol.asyncIterator || Symbol('mine');",
        "Symbol.asyncIterator = Symbol('mine');",
        "Object.defineProperty(Symbol, 'asyncIterator', { value: Symbol('mine') });",
    ] {
        let source = format!(
            "'use strict';
             async function* one() {{ yield 1; }}
             {polyfill}
             const wrapper = {{ [Symbol.asyncIterator]: () => one()[Symbol.asyncIterator]() }};
             (async () => {{ for await (const n of wrapper) print(n); }})();"
        );
        support::check_on(&[Target::Hbc89, Target::Hbc96], &source, "1\n");
    }
}

#[test]
fn templates_work_whatever_is_done_to_hermes_internal() {
    support::check(
        "HermesInternal.concat = null; HermesInternal = null; delete this.HermesInternal;
         String.prototype.concat = null;
         (function (HermesInternal) { print(`a${HermesInternal}c`); })('b');",
        "abc\n",
    );
}

#[test]
fn errors_from_syntax_show_no_helper() {
    support::check(
        "const object = { method() { delete super.x; } };
         try { object.method(); } catch (error) {
           const frames = error.stack.split('\\n').filter((line) => !line.includes('(native)'));
           print(frames[0], frames[1].trim().split(' ')[1]);
         }",
        "ReferenceError: Cannot delete a super property method\n",
    );
}

#[test]
fn a_script_cannot_use_the_names_that_helpers_have() {
    support::check(
        "var $vm = { call: () => 1 }, $helper = { Import: 2 }; print($vm.call(), $helper.Import);",
        "1 2\n",
    );
}
