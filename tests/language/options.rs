//! The options and markers that change what the language means.

use minihbc::{Error, Options, Target, Warning};

use crate::support;

/// Runs a program on each VM, and returns its listing for each target.
#[track_caller]
fn check_with(change: fn(&mut Options), source: &str, expected: &str) -> Vec<String> {
    let mut listings = Vec::new();
    for &target in Target::ALL {
        let mut options = support::options(target, true);
        change(&mut options);
        let bytecode = support::compile(source, &options);
        if let Some(vm) = support::vm::find(target) {
            assert_eq!(expected, vm.run(&bytecode).output(), "HBC {target}");
        }
        listings.push(minihbc::disassemble(&bytecode).unwrap());
    }
    listings
}

#[test]
fn without_dead_zone_checks_a_variable_starts_undefined() {
    let source = "(function () {
        const read = () => [a, B, c];
        print(read().join(), typeof d);
        let a = 1; class B {} const c = 2; let d;
        for (let i = 0; i < 2; i++) { print(e, (() => f)()); let e = 1, f = 2; }
    })();";
    let expected = ",, undefined\nundefined undefined\nundefined undefined\n";
    for listing in check_with(|it| it.dead_zone_checks = false, source, expected) {
        assert!(!listing.contains("ThrowIfEmpty"));
    }
}

fn early_uses(source: &str, options: &Options) -> usize {
    let warnings = crate::support::try_compile(source.as_bytes(), options).unwrap().warnings;
    warnings.iter().filter(|it| it.warning == Some(Warning::UseBeforeDeclaration)).count()
}

#[test]
fn a_use_that_is_certainly_early_warns() {
    let mut unchecked = Options::default();
    unchecked.dead_zone_checks = false;
    for source in [
        "new A(); class A {}",
        "function f() { a += 1; let a; }",
        "const a = a;",
        "class A extends A {}",
        "class A { static b = new B(); } class B {}",
        "(() => (function () { a; })())(); let a;",
        "for (const a of a);",
        "(a = b, b) => {};",
    ] {
        assert_eq!(1, early_uses(source, &Options::default()), "{source}");
        assert_eq!(0, early_uses(source, &unchecked), "{source}");
    }
}

#[test]
fn a_use_that_may_be_in_time_does_not() {
    for source in [
        "function f() { return a; } let a;",
        "const f = () => a; let a;",
        "class A { b = new B(); static c = A; } class B {}",
        "(async () => { await 0; a; })(); let a;",
        "(function* () { a; })(); let a;",
        "(function () { return () => a; })(); let a;",
        "switch (x) { case 0: let a; case 1: a; }",
        "with (x) a; let a;",
        "a; var a;",
    ] {
        assert_eq!(0, early_uses(source, &Options::default()), "{source}");
    }
}

#[test]
fn stripped_functions_share_one_name() {
    let source = "(() => {
        function secretA() {} class secretB {} async function secretC() {} const secretD = () => {};
        print(new Set([secretA, secretB, secretC, secretD, function () {}].map((it) => it.name)).size);
    })();";
    for listing in check_with(|it| it.strip_function_names = true, source, "1\n") {
        assert!(!listing.contains("secret"));
    }
}

const BUILT_IN_CALLS: &str = "
    print(Math.floor(1.5), Math.max(...[1, 2]), JSON.stringify(Object.keys({ a: 1 })), Math.max());
    (function (Math) { print(Math.floor()); })({ floor: () => 'own' });
    print(Object.getOwnPropertyDescriptor(Math, 'floor').writable);";

#[test]
fn static_builtins_are_called_by_number_and_frozen() {
    let printed = |is_writable| format!("1 2 [\"a\"] -Infinity\nown\n{is_writable}\n");
    let with_directive = format!("'use static builtin';{BUILT_IN_CALLS}");
    let in_function = format!("(function () {{ {with_directive} }})();");
    let direct = [
        check_with(|it| it.static_builtins = Some(true), BUILT_IN_CALLS, &printed(false)),
        check_with(|_| {}, &with_directive, &printed(false)),
        check_with(|_| {}, &in_function, &printed(false)),
    ];
    for listing in direct.concat() {
        assert_eq!(1, listing.matches("MathFloor").count());
    }
    let looked_up = [
        check_with(|_| {}, BUILT_IN_CALLS, &printed(true)),
        check_with(|it| it.static_builtins = Some(false), &with_directive, &printed(true)),
    ];
    for listing in looked_up.concat() {
        assert!(!listing.contains("MathFloor"));
    }
}

#[test]
fn a_marked_module_lets_the_vm_keep_what_it_requires() {
    let source = "
        const load = (id) => 'm' + id;
        $SHBuiltin.moduleFactory(0, function (global, require) {
          var copy = require, id = 9;
          print(require(1), (() => require(2, 'name'))(), copy(3), require?.(4), require(id), require(-1));
        })(0, load);
        $SHBuiltin.moduleFactory(1, function (global, require) {
          require = () => 'replaced';
          print(require(1));
        })(0, load);";
    let listings = check_with(|_| {}, source, "m1 m2 m3 m4 m9 m-1\nreplaced\n");
    let cached: Vec<_> = listings.iter().map(|it| it.matches("CallRequire").count()).collect();
    assert_eq!(vec![0, 0, 4, 4], cached);
}

#[test]
fn other_uses_of_static_hermes_are_refused() {
    for source in [
        "$SHBuiltin.extern_c({}, function f() {})",
        "$SHBuiltin.moduleFactory(id, function () {})",
        "$SHBuiltin.moduleFactory(0, factory)",
        "$SHBuiltin.moduleFactory(0)",
    ] {
        let result = minihbc::compile(source.as_bytes(), &Options::default());
        let Err(Error::Source(error)) = result else { panic!("{source} is not refused") };
        assert!(error.message.contains("`$SHBuiltin."), "{error}");
    }
    support::check("(($SHBuiltin) => print($SHBuiltin.own()))({ own: () => 1 });", "1\n");
}
