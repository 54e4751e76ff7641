//! Standing in for `hermesc`: the command lines of the build tools, and finding the target.

#[path = "support/command.rs"]
mod command;

use std::fs;

use command::{Folder, PROGRAM, assert_mentions, stderr, version_of};
use pretty_assertions::assert_eq;

#[test]
fn each_build_tool_gets_what_compile_would_write() {
    let folder = Folder::with_app();
    for (theirs, ours) in [
        (
            "-w -emit-binary -max-diagnostic-width=80 -out a app.js -O -output-source-map",
            "--source-map",
        ),
        ("-emit-binary -max-diagnostic-width=80 -O -out a app.js", ""),
        ("-emit-binary -max-diagnostic-width=80 -Og -out a app.js", "-O0"),
        ("-emit-binary -out a app.js", ""),
        ("app.js --emit-binary --out=a --max-diagnostic-width 80 -O0 -g3", "-O0"),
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
    let link = folder.path(&format!("hermesc{}", std::env::consts::EXE_SUFFIX));
    #[cfg(unix)]
    std::os::unix::fs::symlink(PROGRAM, &link).unwrap();
    #[cfg(not(unix))]
    fs::copy(PROGRAM, &link).unwrap();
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
}

#[test]
fn a_mistake_names_the_flag() {
    let folder = Folder::with_app();
    for (arguments, message) in [
        ("-emit-binary -fstatic-builtins app.js", "unknown flag `-fstatic-builtins`"),
        ("-emit-binary app.js -out", "`-out` needs a value"),
        ("-emit-binary -max-diagnostic-width=wide app.js", "`wide` for `-max-diagnostic-width`"),
        ("-emit-binary -w=maybe app.js", "`-w` takes no value"),
        ("-emit-binary app.js other.js", "expected one input"),
        ("-O app.js", "-emit-binary"),
    ] {
        assert_mentions(folder.fails(arguments), message);
    }
}

fn install(folder: &Folder, project: &str, package: &str) {
    let (name, version) = package.split_once('@').unwrap();
    let manifest = format!(r#"{{"name": "{name}", "version": "{version}"}}"#);
    folder.write(&format!("{project}/node_modules/{name}/package.json"), manifest);
}

fn project(packages: &str) -> Folder {
    let folder = Folder::with_app();
    packages.split_whitespace().for_each(|package| install(&folder, ".", package));
    folder
}

#[track_caller]
fn target_of(command: &mut assert_cmd::Command) -> u32 {
    version_of(&command.assert().success().get_output().stdout)
}

#[test]
fn installed_packages_decide_the_target() {
    for (packages, target) in [
        ("", 99),
        ("react-native@0.70.15", 89),
        ("react-native@0.73.0", 96),
        ("react-native@0.82.1 hermes-compiler@0.0.0", 96),
        ("react-native@0.83.0 hermes-compiler@0.14.0", 96),
        ("react-native@0.83.0 hermes-compiler@250829098.0.4", 98),
        ("react-native@0.84.0-rc.1", 98),
        ("react-native@0.89.1 hermes-compiler@260318099.0.9", 99),
        ("react-native@0.0.0-nightly hermes-compiler@250829098.0.19", 98),
        ("hermes-compiler@0.17.0", 96),
    ] {
        let folder = project(packages);
        assert_eq!(target_of(&mut folder.minihbc("-emit-binary app.js")), target, "{packages}");
        assert_mentions(folder.succeeds("-version"), &format!("HBC bytecode version: {target}\n"));
    }
}

#[test]
fn doubt_about_the_target_is_an_error_that_says_what_to_set() {
    for (packages, cause) in [
        ("react-native@0.72.4", "react-native 0.72.4"),
        ("react-native@0.90.0", "not supported"),
        ("react-native@0.90.0 hermes-compiler@270101100.0.0", "not supported"),
        ("react-native@0.76.0 hermes-compiler@260318099.0.9", "ambiguous"),
        ("react-native@next", "has no version"),
    ] {
        let message = project(packages).fails("compile app.js");
        assert_mentions(&message, cause);
        assert_mentions(&message, "Set MINIHBC_TARGET");
    }
    let uninstalled = project("");
    uninstalled.write("package.json", r#"{"dependencies": {"react-native": "0.76.0"}}"#);
    assert_mentions(uninstalled.fails("compile app.js"), "not in node_modules");
}

#[test]
fn the_flag_wins_over_the_variable_and_that_over_the_project() {
    let folder = project("react-native@0.72.4");
    let with_variable = |arguments, value| {
        let mut command = folder.minihbc(arguments);
        command.env("MINIHBC_TARGET", value);
        command
    };
    assert_eq!(target_of(&mut with_variable("-emit-binary app.js", "96")), 96);
    assert_eq!(target_of(&mut with_variable("compile app.js -o - --target 89", "96")), 89);
    let refused = with_variable("compile app.js", "94").assert().code(1);
    assert_mentions(stderr(&refused), "MINIHBC_TARGET: unknown target \"94\"");
}

#[test]
fn each_app_of_a_monorepo_gets_its_own_target() {
    let folder = project("react-native@0.85.0 hermes-compiler@250829098.0.19");
    install(&folder, "apps/old", "react-native@0.76.0");
    install(&folder, "apps/older", "react-native@0.70.0");
    folder.write("apps/old/build/index.js", "");
    folder.write("apps/new/build/index.js", "");
    assert_eq!(target_of(&mut folder.minihbc("-emit-binary apps/old/build/index.js")), 96);
    assert_eq!(target_of(&mut folder.minihbc("-emit-binary apps/new/build/index.js")), 98);

    let mut across = folder.minihbc("-emit-binary ../old/build/index.js");
    let refused = across.current_dir(folder.path("apps/older")).assert().code(1);
    assert_mentions(stderr(&refused), "ambiguous");
}

#[test]
fn a_bundle_outside_of_the_project_gets_the_target_of_the_working_folder() {
    let (app, elsewhere) = (project("react-native@0.76.0"), Folder::with_app());
    fs::create_dir(app.path("ios")).unwrap();
    let mut command = app.minihbc("-emit-binary");
    assert_eq!(target_of(command.arg(elsewhere.path("app.js")).current_dir(app.path("ios"))), 96);
}

#[cfg(unix)]
#[test]
fn pnpm_keeps_the_compiler_beside_the_real_react_native() {
    let folder = project("");
    let store = "node_modules/.pnpm/react-native@0.85.0";
    install(&folder, store, "react-native@0.85.0");
    install(&folder, store, "hermes-compiler@0.15.0");
    let real = folder.path(&format!("{store}/node_modules/react-native"));
    std::os::unix::fs::symlink(real, folder.path("node_modules/react-native")).unwrap();
    assert_eq!(target_of(&mut folder.minihbc("-emit-binary app.js")), 96);
}
