//! Standing in for `hermesc`: the command lines of the build tools, and its other flags.

#[path = "support/command.rs"]
mod command;

use command::{Folder, assert_mentions, stderr, version_of};
use pretty_assertions::assert_eq;

#[test]
fn each_build_tool_gets_what_compile_would_write() {
    let folder = Folder::with_app();
    folder.write("flags", "-emit-binary -O0\n-out 'a'\n");
    for (theirs, ours) in [
        (
            "-w -emit-binary -max-diagnostic-width=80 -out a app.js -O -output-source-map",
            "--source-map",
        ),
        ("-emit-binary -max-diagnostic-width=80 -O -out a app.js", ""),
        ("-emit-binary -max-diagnostic-width=80 -Og -out a app.js", "-O0"),
        ("-emit-binary -out a app.js", ""),
        ("app.js --emit-binary --out=a --max-diagnostic-width 80 -O0 -g3", "-O0"),
        ("-emit-binary -target HBC -max-diagnostic-width=-1 -base-bytecode= -out a app.js", ""),
        ("-emit-binary -Xes6-class -Xenable-tdz -include-globals app.js -out a app.js", ""),
        ("@flags app.js", "-O0"),
        ("-emit-binary -output-source-map=false -base-bytecode b -out a -- app.js", "--base b"),
    ] {
        folder.succeeds(theirs);
        folder.succeeds(&format!("compile app.js -o b {ours}"));
        assert_eq!(folder.read("a"), folder.read("b"), "{theirs}");
    }
    assert_eq!(folder.read("a.map"), folder.read("b.map"));
}

#[test]
fn g0_leaves_debug_info_out() {
    let folder = Folder::with_app();
    let size = |flag| folder.succeeds(&format!("-emit-binary {flag} app.js")).len();
    assert!(size("-g0") < size("-g1"));
}

#[test]
fn a_link_named_hermesc_needs_no_flag_to_be_hermesc() {
    let folder = Folder::with_app();
    let link = folder.link_program("hermesc");
    assert_mentions(stderr(&folder.command(&link).arg("app.js").assert().code(1)), "-emit-binary");
    let bytecode = folder.succeeds("compile app.js -o -");
    folder.command(&link).args(["-emit-binary", "app.js"]).assert().success().stdout(bytecode);
}

#[test]
fn dump_bytecode_lists_a_source_or_a_bytecode_file() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    let listing = folder.succeeds("disasm app.hbc");
    assert_eq!(folder.succeeds("-dump-bytecode app.js"), listing);
    assert_eq!(folder.succeeds("-b -dump-bytecode app.hbc"), listing);
    assert_eq!(folder.succeeds("-dump-bytecode -pretty-disassemble app.hbc"), listing);
}

#[test]
fn a_mistake_names_the_flag() {
    let folder = Folder::with_app();
    for (arguments, message) in [
        ("-emit-binary -fsplendid app.js", "unknown flag `-fsplendid`"),
        ("-emit-binary -Wno-such app.js", "no warning is named `such`"),
        ("-emit-binary -commonjs app.js", "Bundle the modules"),
        ("-emit-binary -target=SH app.js", "only bytecode"),
        ("-emit-binary -strict -non-strict app.js", "not both"),
        ("-emit-binary -include-globals=gone.js app.js", "cannot read gone.js"),
        ("-emit-binary app.js -out", "`-out` needs a value"),
        ("-emit-binary -max-diagnostic-width=wide app.js", "`wide` for `-max-diagnostic-width`"),
        ("-emit-binary -w=maybe app.js", "`-w` takes no value"),
        ("-emit-binary app.js other.js", "expected one input"),
        ("-O app.js", "-emit-binary"),
    ] {
        assert_mentions(folder.fails(arguments), message);
    }
}

#[test]
fn a_bundle_and_its_map_may_be_replaced_but_only_by_a_run_that_succeeds() {
    let folder = Folder::with_app();
    let map = r#"{"version": 3, "sources": ["a.js"], "names": [], "mappings": "AAAA"}"#;
    let line = "-emit-binary -source-map app.js.map -output-source-map -out app.js app.js";
    folder.write("app.js.map", map);
    folder.succeeds(line);
    let bytecode = folder.read("app.js");
    assert_eq!(version_of(&bytecode), 99);
    assert_mentions(folder.read("app.js.map"), "x_hermes_function_offsets");

    assert_mentions(folder.fails(line), "Hermes bytecode");
    assert_eq!(folder.read("app.js"), bytecode);
    assert_eq!(folder.names(), ["app.js", "app.js.map"]);
}

#[test]
fn a_variable_stands_in_for_the_flag_that_leaves_dead_zone_checks_out() {
    let folder = Folder::with_app();
    folder.write("app.js", "function read() { return late; } print(read()); let late = 1;");
    let with_variable = |value, flags| {
        let mut command = folder.minihbc(&format!("-emit-binary app.js {flags}"));
        command.env("MINIHBC_DEAD_ZONE_CHECKS", value).assert()
    };
    let checked = folder.succeeds("-emit-binary app.js");
    let unchecked = folder.succeeds("compile app.js -o - --no-dead-zone-checks");
    with_variable("0", "").stdout(unchecked.clone());
    with_variable("1", "-fno-dead-zone-checks").stdout(unchecked);
    with_variable("0", "-Xenable-tdz").stdout(checked);
    assert_mentions(stderr(&with_variable("maybe", "").code(1)), "set it to 0 or 1");
}

/// The first word of each line of a help text that starts with a flag.
fn flags_in(help: &str) -> impl Iterator<Item = &str> {
    let words = help.lines().filter_map(|line| line.split_whitespace().next());
    words.filter(|word| word.starts_with('-')).filter_map(|word| word.split('=').next())
}

#[test]
fn every_flag_of_the_reference_compilers_is_in_the_table() {
    let folder = Folder::with_app();
    let help = String::from_utf8(folder.succeeds("-help-hidden")).unwrap();
    let ours: Vec<_> = help.split([' ', '\n', '=']).collect();
    assert!(ours.contains(&"-commonjs"));
    for target in minihbc::Target::ALL {
        let Ok(run) = folder.command(format!("hermesc-{target}")).arg("-help-hidden").output()
        else {
            continue; // It is not installed.
        };
        for flag in flags_in(&String::from_utf8_lossy(&run.stdout)) {
            if flag.starts_with("-W") {
                folder.succeeds(&format!("{flag} -help"));
            } else {
                assert!(ours.contains(&flag), "hermesc-{target} has {flag}");
            }
        }
    }
}
