//! Each optimisation happens where it should, and leaves behaviour alone where it must not.

mod expressions;
mod guesses;
mod statements;
#[path = "../support/mod.rs"]
mod support;

use minihbc::{Locations, Target};
use pretty_assertions::assert_eq;
use support::{check, process::TIMEOUT};

/// The listing of the function named `f`, from its header on.
fn listing(source: &str, target: Target) -> String {
    let listing = minihbc::disassemble(&support::compile_bare(source, target)).unwrap();
    let is_f = |text: &&str| text.lines().next().is_some_and(|header| header.contains("\"f\""));
    listing.split("\nfunction ").find(is_f).expect("the script has a function f").to_owned()
}

/// `pattern` for each number below `count`, with that number in place of `#`.
fn numbered(pattern: &str, count: usize, separator: &str) -> String {
    let items: Vec<_> = (0..count).map(|n| pattern.replace('#', &n.to_string())).collect();
    items.join(separator)
}

/// The opcodes and labels of the function named `f`, on HBC 99.
fn opcodes(source: &str) -> String {
    let listing = listing(source, Target::Hbc99);
    let lines = listing.lines().skip(1);
    lines.map_while(|line| line.split_whitespace().next()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_counting_loop_has_no_moves_or_constants_inside() {
    assert_eq!(
        opcodes(
            "function f() { var sum = 0; for (var i = 0; i < 9; i++) sum += i * 2; return sum }"
        ),
        "LoadConstZero LoadConstZero LoadConstUInt8 LoadConstUInt8 L1: MulN AddN Inc JLessN Ret"
    );
}

#[test]
fn constants_fold_and_dead_code_goes() {
    let source =
        "function f() { const n = 6 * 7; function unused() {} if (n < 0) throw n; return n }";
    assert_eq!(opcodes(source), "LoadConstUInt8 Ret");
}

#[test]
fn a_constant_never_stands_in_for_one_of_another_type() {
    let constants = "undefined, null, false, 0, -0, '', true, 1, '1', 5e-324";
    let source = format!(
        "function f(show) {{ show({constants}); show({constants}) }}
        f((...all) => print(all.map(it => Object.is(it, -0) ? '-0' : JSON.stringify(it)).join()))"
    );
    support::check(&source, &",null,false,0,-0,\"\",true,1,\"1\",5e-324\n".repeat(2));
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
        "LoadConstUInt8 LoadConstUInt8 LoadConstUInt8 LoadConstUInt8 LoadConstUndefined LoadParam Call Ret"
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

#[test]
fn apply_passes_on_any_number_of_arguments() {
    let source = "function show() { return this.name + arguments.length + [].join.call(arguments) }
        function f(first) { 'use strict'; first = 9; return show.apply({ name: 'n' }, arguments) }
        print(f(), f(undefined), f(1, 2), f(1, 2, 3), f(1, 2, 3, 4))";
    assert!(opcodes(source).contains("Call4"));
    check(source, "n0 n1 n21,2 n31,2,3 n41,2,3,4\n");
}

#[test]
fn another_name_for_arguments_needs_no_object() {
    let source = "function f() { var a = arguments; return a[a.length - 1] }
        function changed() { var a = arguments; arguments[0] = 7; a[1] = 8; return a[0] + arguments[1] }
        function same() { const a = arguments, b = a; return a === arguments && b === a }
        function early() { var before = typeof a, a = arguments; return before + a.length }
        function skipped(is) { if (is) var a = arguments; return typeof a }
        function tied(x) { var a = arguments; a[0] = 2; return x }
        function hiding(a, b = 0) { var before = a; var a = arguments; return before + a.length }
        function parameter(a) { 'use strict'; var before = a; var a = arguments; return before + a.length }
        print(f(1, 2), changed(1, 2), same(), early(1), skipped(0), tied(1), hiding(5), parameter(5))";
    assert!(!opcodes(source).contains("Reify"));
    check(source, "2 15 true undefined1 undefined 2 6 6\n");
}

#[test]
fn parameters_that_change_after_the_last_look_at_arguments_need_no_object() {
    let source = "function f(a) { var b = arguments.length > 1 ? arguments[1] : 2; a *= b; (() => a++)(); return a }
        function after(a) { a = 2; return arguments[0] }
        function repeated(a) { for (var all = ''; all.length < 2; a++) all += arguments[0]; return all }
        function reordered(a) { var [b = arguments[0]] = [void (a = 3)]; return b }
        function hoisted(a) { return typeof arguments[0]; function a() {} }
        function writer(a) { set(); return arguments[0]; function set() { a = 4 } }
        function earlier(a) { var set = () => a = 6; set(); return arguments[0] }
        function reader(a) { var get = () => arguments[0]; a = 5; return get() }
        print(f(3), f(3, 3), after(1), repeated(1), reordered(1), hoisted(1), writer(1), earlier(1), reader(1))";
    assert!(!opcodes(source).contains("Reify"));
    check(source, "7 10 2 12 3 function 4 6 5\n");
}

#[test]
fn a_test_of_bits_needs_no_zero() {
    let source =
        "function f(a) { if ((a & 4) !== 0) return 'y'; if ((a & 1) == 0) return 'n'; return '-' }
        function g(a, b) { return ((a & b) !== 0 ? 'y' : 'n') + ((a & b) != 0 ? 'y' : 'n') }
        function h(a, b) { return [(a & b) === 0, (a & b) == 0, (a & b) != 0] }
        print(f(4), f(2), f(1), g(1, 2), g(3, 2), g(1n, 2n), g(3n, 2n), h(1, 2), h(1n, 2n), h(3, 2))";
    assert!(!opcodes(source).contains("Zero"));
    check(source, "y n - nn yy yn yy true,true,false false,true,false false,false,true\n");
}

#[test]
fn a_shift_that_cannot_overflow_is_a_product() {
    let source = "function f(a) { return (a & 255) << 23 }
        function g(a) { return [(a & 255) << 24, (a & 1) << 32, (a & 4294967295) << 0, (a & 3) << 1.5] }
        print(f(-1), 1 / f(-256), f('3'), g(-1));
        try { f(1n) } catch (error) { print(error.name) }";
    assert_eq!(opcodes(source), "LoadConstUInt8 LoadParam BitAnd LoadConstInt MulN Ret");
    check(source, "2139095040 Infinity 25165824 -16777216,1,-1,6\nTypeError\n");
}

#[test]
fn a_row_of_comparisons_makes_one_boolean() {
    let source = "function f(a, b) { return a < b || a === b || b }
        print(f(1, 2), f(2, 2), f(3, 2), f(NaN, 0))";
    assert_eq!(opcodes(source), "LoadParam LoadParam LoadConstTrue JLess JStrictEqual Mov L1: Ret");
    check(source, "true true 2 0\n");
}

#[test]
fn a_character_method_is_found_wherever_it_would_be() {
    let source = "function f(text) { return text.charAt(0) }
        var own = Object.assign(new String('b'), { charAt: () => 'own' });
        print(f('a'), f(new String('b')), f(own), f(Object.create(own)));
        Number.prototype.charAt = function () { 'use strict'; return typeof this };
        Object.defineProperty(String.prototype, 'charAt', {
          get() { 'use strict'; var seen = typeof this + this; return () => seen },
        });
        String = null;
        print(f(1), f('c'));
        try { f(null) } catch (error) { print(error.name) }";
    assert!(opcodes(source).contains("GetByIdWithReceiverLong"));
    check(source, "a b own own\nnumber stringc\nTypeError\n");
}

#[test]
fn each_rest_pattern_keeps_its_own_keys_between_calls() {
    let source = "(function () {
          var calls = 0;
          const small = ({ c, ...rest }) => rest;
          globalThis.f = function f(props) {
            const { a, ...first } = props, { a: again, b, 0: zero, ...second } = props, { ...all } = props;
            return [++calls, first, second, all, small(props), small(first)].map(it => JSON.stringify(it));
          };
          globalThis.bump = () => calls++;
        })();
        for (var i = 0; i < 2; i++) print(f({ 0: 0, a: 1, b: 2, c: 3 }).join(' ').replace(/\"/g, ''))";
    assert_eq!(opcodes(source).matches("BufferAndParent StoreToEnvironment").count(), 4);
    let copies = "{0:0,b:2,c:3} {c:3} {0:0,a:1,b:2,c:3} {0:0,a:1,b:2} {0:0,b:2}";
    check(source, &format!("1 {copies}\n2 {copies}\n"));
}

#[test]
fn a_row_of_strings_finds_each_case_and_nothing_else() {
    let words =
        ["", "a", "ü", "ab", "😀", "abc", "add", "left", "load", "right", "store", "length"];
    let cases: String =
        words.iter().map(|word| format!("case '{word}': return '{word}!';")).collect();
    let source = format!(
        "function f(x) {{ switch (x) {{ {cases} case 'a': return 'second' }} }}
        print({words:?}.every(word => f(word) === word + '!'), f('a' + f.name.replace('f', 'dd')));
        print(['b', 'abcdefg', 1, null, undefined, ['a'], new String('a'), Symbol()].some(f))"
    );
    assert!(opcodes(&source).contains("StringSwitchImm"));
    assert!(listing(&source, Target::Hbc89).contains("SwitchImm"));
    check(&source, "true add!\nfalse\n");
}

#[test]
fn the_header_says_how_deeply_loops_nest() {
    let header = |body| {
        let listing = listing(&format!("function f() {{ {body} }}"), Target::Hbc99);
        listing.lines().next().unwrap().to_owned()
    };
    assert!(!header("if (g()) g()").contains("loop depth"));
    assert!(header("while (g()) g(); while (g()) g()").contains("loop depth 1"));
    assert!(header("while (g()) { while (g()) g(); g() }").contains("loop depth 2"));
}

#[test]
fn a_constant_flag_may_switch_off_the_top_of_an_endless_loop() {
    for head in ["for (;;)", "while (true)", "while (!VERBOSE)"] {
        let source = format!(
            "function length(node, trace) {{
               const VERBOSE = false;
               var n = 0;
               if (VERBOSE) trace.add(node);
               {head} {{ if (VERBOSE) trace.add(n); if (!node) break; node = node.next; n++ }}
               return n;
             }}
             print(length({{ next: {{}} }}))"
        );
        check(&source, "2\n");
    }
}

#[test]
fn break_checks_let_a_time_limit_stop_any_loop() {
    let loops = [
        "for (;;);",
        "(function () { const more = () => true; do { try { continue } finally {} } while (more()) })()",
        "(function* () { while (true); })().next()",
    ];
    for vm in support::vm::all() {
        let mut options = support::options(vm.target, true);
        options.async_break_checks = true;
        for source in loops {
            let run =
                vm.run_with(&["-time-limit=20"], &support::compile(source, &options), TIMEOUT);
            assert!(run.stderr.contains("TimeoutError"), "HBC {}, {source}: {run}", vm.target);
        }
    }
}

// Stack traces

/// It prints the frames of an error that is thrown on line 3, two calls down.
const FAILS_IN_CALLEE: &str = "(function outer() {
    const middle = (value) => inner(value);
    function inner(value) { return value.missing }
    try { middle(null) } catch (error) { print(error.stack.replace(/.*\\n/, '')) }
})()";

fn function_names(stack: &str) -> Vec<&str> {
    stack.lines().filter_map(|frame| frame.split_whitespace().nth(1)).collect()
}

#[test]
fn an_error_in_inlined_code_has_its_own_line() {
    for vm in support::vm::all() {
        let mut options = support::options(vm.target, true);
        options.source_name = Some("app.js".into());
        let stack = vm.run(&support::compile(FAILS_IN_CALLEE, &options)).output();
        assert_eq!(function_names(&stack), ["outer", "global"]);
        assert!(stack.contains("outer (app.js:3:"), "{stack}");

        options.locations = Locations::SourceMap;
        let output = support::try_compile(FAILS_IN_CALLEE.as_bytes(), &options).unwrap();
        let stack = vm.run(&output.bytecode).output();
        let frame = stack.lines().next().unwrap().trim_end_matches(')');
        let address: u32 = frame.rsplit(':').next().unwrap().parse().unwrap();
        let json = output.source_map.unwrap();
        let map = oxc_sourcemap::SourceMap::from_json_string(&json).unwrap();
        let token = map.get_tokens().filter(|token| token.get_dst_col() <= address).last();
        assert_eq!(token.unwrap().get_src_line() + 1, 3, "{stack}");
    }
}

#[test]
fn without_inlining_every_call_has_a_frame() {
    for vm in support::vm::all() {
        let mut options = support::options(vm.target, true);
        options.inline = false;
        let stack = vm.run(&support::compile(FAILS_IN_CALLEE, &options)).output();
        assert_eq!(function_names(&stack), ["inner", "middle", "outer", "global"]);
    }
}

// Memory

/// Calls `start`, whose result is kept, and asserts that the objects from `watch()` are then
/// collected. The older VMs have no `WeakRef`.
#[track_caller]
fn assert_freed(start: &str) {
    let source = format!(
        "var references = [], kept, sink = () => {{}};
         function watch() {{ var object = {{}}; references.push(new WeakRef(object)); return object }}
         setTimeout(() => {{
           kept = ({start})();
           setTimeout(() => {{ gc(); print(references.map(it => typeof it.deref())) }}, 0);
         }}, 0)"
    );
    for vm in [Target::Hbc98, Target::Hbc99].into_iter().filter_map(support::vm::find) {
        let bytecode = support::compile(&source, &support::options(vm.target, true));
        assert_eq!(vm.run(&bytecode).output(), "undefined\n", "HBC {}", vm.target);
    }
}

#[test]
fn a_closure_holds_only_what_it_needs() {
    assert_freed("() => { var big = watch(); sink(() => big); return () => 1 }");
    assert_freed(
        "() => { var big = watch(), n = 0, use = () => sink(big); use(); return () => n++ }",
    );
}

#[test]
fn a_suspended_function_lets_go_of_a_cleared_variable() {
    assert_freed(
        "() => {
           var steps = (function* () { var big = watch(); yield; sink(big); big = null; yield })();
           return [steps.next(), steps.next(), steps];
         }",
    );
    assert_freed(
        "async () => {
           var big = watch();
           await 0;
           sink(big);
           big = null;
           await new Promise(wake => globalThis.wake = wake);
         }",
    );
}

/// With the large scope's size for each pass, the closures would hold 160 MB.
#[test]
fn a_loop_environment_is_small_beside_a_large_one() {
    let (declarations, names) =
        (numbered("v# = Date.now()", 1000, ", "), numbered("v#", 1000, ", "));
    let body = format!(
        "{{ const {declarations}; globalThis.all = () => [{names}] }}
         var kept = [];
         for (let i = 0; i < 20000; i++) kept.push(() => i);
         print(kept[19999]())"
    );
    for source in [format!("(function () {{ {body} }})()"), body] {
        for vm in support::vm::all() {
            let bytecode = support::compile(&source, &support::options(vm.target, true));
            assert_eq!(vm.run_with(&["-gc-max-heap=32M"], &bytecode, TIMEOUT).output(), "19999\n");
        }
    }
}

// Liveness in large functions

#[test]
fn thousands_of_short_lives_share_a_few_registers() {
    let steps = numbered("var v# = g(#); if (v#) g(v#);", 4000, "\n");
    let listing = listing(&format!("function f(g) {{ {steps} }}"), Target::Hbc99);
    let (_, rest) = listing.split_once("registers ").unwrap();
    let registers: u32 = rest.split([',', '\n']).next().unwrap().parse().unwrap();
    assert!(registers < 200, "{registers} registers");
}

/// Saving its temporaries too would take thousands of slots, and an environment has only 65,536.
#[test]
fn a_long_async_function_saves_only_its_live_values() {
    let fields = numbered("o.f#", 33, ", ");
    let steps = numbered(&format!("var v# = first(#, {fields}, o.mode || 1);"), 200, "\n");
    let source = format!(
        "function first(n) {{ return n }}
         async function run(o) {{ await 0; {steps} await 0; return [{}] }}
         run({{}}).then(all => print(all.every((n, index) => n === index)))",
        numbered("v#", 200, ", ")
    );
    let bytecode = support::compile(&source, &support::options(Target::Hbc99, true));
    let listing = minihbc::disassemble(&bytecode).unwrap();
    let creations = listing.lines().filter(|line| line.contains("CreateTopLevelEnvironment"));
    let sizes = creations.map(|line| line.rsplit(' ').next().unwrap().parse::<u32>().unwrap());
    let largest = sizes.max().unwrap();
    assert!((200..220).contains(&largest), "{largest} slots");
    if let Some(vm) = support::vm::find(Target::Hbc99) {
        assert_eq!(vm.run(&bytecode).output(), "true\n");
    }
}
