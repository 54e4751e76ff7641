//! `verify` accepts what minihbc, its earlier releases and Hermes write, and no file with a changed
//! byte. Each kind of damage behind a good checksum has its test in `src/inspect/verify`.

#[path = "support/command.rs"]
mod command;
mod support;

use std::{fs, path::Path};

use command::Folder;
use minihbc::{BytecodeError, Locations, Target, disassemble, verify};
use pretty_assertions::assert_eq;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Needs every table, and compiles under every Hermes.
fn script() -> String {
    let cases = |case: fn(u32) -> String| (0..20).map(case).collect::<String>();
    let numbers = cases(|n| format!("case {n}: return f({n});"));
    let strings = cases(|n| format!("case 's{n}': return f({n});"));
    format!(
        "function byNumber(a, f) {{ switch (a) {{ {numbers} }} }}
        function byString(a, f) {{ switch (a) {{ {strings} }} }}
        function shown() {{ 'show source'; }}
        function* each(...all) {{ try {{ yield* all; }} finally {{ print(new Error('é')); }} }}
        (function () {{ function fail() {{ throw 1; }} print(function () {{ fail(); }}); }})();
        async function wait(a) {{ a.b = await a.c(1, 2, 3, 4, 5); }}
        print(byNumber, byString, shown, each, wait);
        print([1, 'two', 3.5, null], {{ a: 1, 7: 'b', c: true }}, /a+(b)/g, 12345678901234567890n);"
    )
}

#[test]
fn accepts_every_kind_of_build() {
    for &target in Target::ALL {
        for locations in [Locations::Embedded, Locations::SourceMap] {
            for optimize in [true, false] {
                let mut options = support::options(target, optimize);
                options.locations = locations;
                let fresh = minihbc::compile(script().as_bytes(), &options).unwrap().bytecode;
                assert_eq!(verify(&fresh), Ok(()));
                options.base = Some(fresh);
                let edited = script().replace("function shown()", "var shown = () =>");
                let update = minihbc::compile(edited.as_bytes(), &options).unwrap().bytecode;
                assert_eq!(verify(&update), Ok(()));
            }
        }
    }
}

#[test]
fn accepts_the_files_of_earlier_releases() {
    for target in Target::ALL {
        let path = Path::new(PROJECT).join(format!("tests/update/fixtures/release-{target}.hbc"));
        assert_eq!(verify(&fs::read(path).unwrap()), Ok(()), "HBC {target}");
    }
}

#[test]
fn accepts_the_files_of_hermes() {
    let folder = Folder::with_app();
    folder.write("app.js", script());
    for vm in support::vm::all() {
        let mut all_flags = vec!["-O -fno-inline", "-O0", "-O -g", "-O -output-source-map"];
        if vm.target <= Target::Hbc96 {
            all_flags.push("-O -commonjs");
        }
        for flags in all_flags {
            let arguments = format!("{flags} -w -emit-binary -out app.hbc app.js");
            folder.command(&vm.path).args(arguments.split(' ')).assert().success();
            let bytecode = folder.read("app.hbc");
            assert_eq!(verify(&bytecode), Ok(()), "HBC {} with {flags}", vm.target);
            assert!(disassemble(&bytecode).unwrap().contains("byString"));
        }
    }
}

#[test]
fn refuses_any_changed_or_missing_byte() {
    let good = support::compile_bare("print(1)", Target::Hbc99);
    assert_eq!(verify(b"print(1)"), Err(BytecodeError::NotBytecode));
    for at in 0..good.len() {
        let mut changed = good.clone();
        changed[at] ^= 1;
        assert!(verify(&changed).is_err() && verify(&good[..at]).is_err(), "byte {at}");
    }
}
