//! What a host program sees of a script. Only HBC 99's VM can run one script from another.

use minihbc::Target;

use crate::support::{self, process::TIMEOUT};

/// JavaScript that runs the script and gives its value.
fn load(script: &str, optimize: bool) -> String {
    let bytes = support::compile(script, &support::options(Target::Hbc99, optimize));
    format!("hermescli.loadHBC(new Uint8Array({bytes:?}).buffer)")
}

fn run_host(source: &str) -> Option<String> {
    let host = support::compile_bare(source, Target::Hbc99);
    let vm = support::vm::find(Target::Hbc99)?;
    Some(vm.run_with(&["-Xhermes-internal-test-methods"], &host, TIMEOUT).output())
}

const SCRIPTS: &[&str] = &[
    "",
    "'use strict'",
    "1; 2",
    "1; var a = 2; function f() {} ; {} debugger;",
    "1; { let b = 2; class C { static { 3; } } }",
    "var n = 1; n++",
    "1; if (0) 2;",
    "1; if (1) {} else 2;",
    "1; if (0) 2; else if (1) 3; else 4;",
    "1; if (0) 2; else if (0) 3;",
    "1; while (0) 2;",
    "for (var i = 0; i < 3; i++) i * 2;",
    "for (var i = 0; i < 3; i++) { if (i == 2) continue; i; }",
    "for (let i = 0; i < 3; i++) { i; continue; }",
    "1; do { 2; break; } while (0)",
    "1; do { 2; if (1) break; } while (0)",
    "1; for (var key in { a: 1 }) key;",
    "1; for (var key in null) 2;",
    "for (const x of [1, 2]) { x; break; }",
    "1; a: { 2; break a; 3; }",
    "1; a: b: break a;",
    "a: for (;;) { 1; for (;;) break a; }",
    "1; switch (0) {}",
    "switch (1) { case 1: 2; case 2: 3; break; case 3: 4; }",
    "1; with ({}) {}",
    "with ({ x: 2 }) x;",
    "1; try {} catch {}",
    "try { 1; throw 2; } catch {}",
    "try { 1; throw 2; } catch (e) { e; }",
    "try { 1; } finally { 2; }",
    "try { throw 1; } catch { 2; } finally { 3; }",
    "do try { 1; break; } finally { 2; } while (0)",
    "do try { 1; } finally { 2; break; } while (0)",
    "do try { 1; } finally { break; } while (0)",
    "do try { throw 1; } finally { 2; continue; } while (0)",
    "1; (function () { 2; })()",
    "1; { function inBlock() {} }",
];

#[test]
fn a_script_has_the_value_that_eval_gives_it() {
    let expected =
        support::node::run(&format!("for (const s of {SCRIPTS:?}) print(s, (0, eval)(s));"))
            .output();
    for optimize in [true, false] {
        let lines = SCRIPTS.iter().map(|it| format!("print({it:?}, {});\n", load(it, optimize)));
        let Some(printed) = run_host(&lines.collect::<String>()) else { return };
        pretty_assertions::assert_eq!(expected, printed);
    }
}

#[test]
fn syntax_survives_what_an_earlier_script_has_done() {
    let script = "function* two() { yield* [1, 2]; }
        async function* later() { yield* two(); }
        (async () => { for await (const n of later()) print(n); })();";
    let host = format!(
        "Symbol = Reflect = Promise = WeakMap = Object = TypeError = undefined; {};",
        load(script, true)
    );
    let Some(printed) = run_host(&host) else { return };
    assert_eq!("1\n2\n", printed);
}
