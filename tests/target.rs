//! Finding the bytecode version that an app's VM runs, from all that a build shows.

#[path = "support/command.rs"]
mod command;

use std::fs;

use assert_cmd::Command;
use command::{Folder, assert_mentions, stderr, version_of};
use pretty_assertions::assert_eq;

fn install(folder: &Folder, project: &str, package: &str) {
    let (name, version) = package.split_once('@').unwrap();
    let manifest = format!(r#"{{"name": "{name}", "version": "{version}"}}"#);
    folder.write(&format!("{project}/node_modules/{name}/package.json"), manifest);
}

fn project(packages: &str) -> Folder {
    let folder = Folder::with_app();
    for package in packages.split_whitespace() {
        install(&folder, ".", package);
    }
    folder
}

#[track_caller]
fn target_of(command: &mut Command) -> u32 {
    version_of(&command.assert().success().get_output().stdout)
}

/// The run must stop for this cause, and say what to set.
#[track_caller]
fn assert_asks(command: &mut Command, cause: &str) {
    let message = stderr(&command.assert().code(1));
    assert_mentions(&message, cause);
    assert_mentions(&message, "Set MINIHBC_TARGET");
}

/// Compiles a bundle whose place tells nothing, as Expo and Xcode do.
fn from_elsewhere(mut command: Command) -> Command {
    command.arg("-emit-binary").write_stdin("print(1)");
    command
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
        ("react-native-macos@0.81.9", 96),
        ("react-native-macos@0.81.9 react-native@0.81.6", 96),
        ("react-native-tvos@0.86.0-2 hermes-compiler@250829098.0.14", 98),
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
        ("react-native@0.93.0 hermes-compiler@270405099.0.1", "not been checked"),
        ("hermes-compiler@251111098.0.0", "not been checked"),
        ("react-native@0.85.0 react-native-macos@0.81.9", "ambiguous"),
        ("react-native@0.84.1 react-native-windows@0.84.0", "NuGet"),
        ("react-native@next", "has no version"),
    ] {
        assert_asks(&mut project(packages).minihbc("compile app.js"), cause);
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

    // The store also has some other app's packages, which minihbc's own place must not bring in.
    install(&folder, "node_modules/.pnpm", "react-native@0.70.0");
    let program = folder.link_program("node_modules/.pnpm/minihbc@1/node_modules/minihbc/minihbc");
    assert_eq!(target_of(&mut from_elsewhere(folder.command(program))), 96);
}

#[test]
fn a_run_from_above_finds_the_app_or_asks() {
    let folder = project("");
    install(&folder, "work/shop", "react-native@0.85.1");
    assert_eq!(target_of(&mut from_elsewhere(folder.minihbc(""))), 98);
    // Someone who compiles a script by hand is not building the app that happens to be below.
    assert_eq!(target_of(&mut folder.minihbc("compile app.js -o -")), 99);
    #[cfg(unix)]
    assert_eq!(target_of(from_elsewhere(folder.minihbc("")).env("TMPDIR", folder.path(""))), 99);
    install(&folder, "work/blog", "react-native@0.76.0");
    assert_asks(&mut from_elsewhere(folder.minihbc("")), "ambiguous");
}

#[test]
fn the_root_of_a_monorepo_speaks_only_for_apps_that_agree_with_it() {
    let folder = project("react-native@0.85.0");
    let manifest = r#"{"dependencies": {"react-native": "*"}}"#;
    folder.write("apps/new/package.json", manifest);
    assert_eq!(target_of(&mut from_elsewhere(folder.minihbc(""))), 98);
    install(&folder, "apps/old", "react-native@0.76.0");
    assert_asks(&mut from_elsewhere(folder.minihbc("")), "ambiguous");

    let hoisted = folder.link_program("node_modules/.bin/minihbc");
    for (app, target) in [("apps/new", 98), ("apps/old", 96)] {
        let mut command = from_elsewhere(folder.command(&hoisted));
        assert_eq!(target_of(command.current_dir(folder.path(app))), target);
    }
    // An app is not in doubt for the examples inside it.
    folder.write("package.json", manifest);
    assert_eq!(target_of(&mut from_elsewhere(folder.minihbc(""))), 98);
}

#[test]
fn the_path_that_minihbc_was_called_by_leads_to_the_app() {
    let (app, elsewhere) = (project("react-native@0.83.0 hermes-compiler@0.14.0"), project(""));
    for path in ["node_modules/hermes-compiler/hermesc/bin/hermesc", "node_modules/.bin/minihbc"] {
        let link = app.link_program(path);
        assert_eq!(target_of(&mut from_elsewhere(elsewhere.command(&link))), 96);
        let other = project("react-native@0.85.0");
        assert_asks(&mut from_elsewhere(other.command(&link)), "ambiguous");
    }
}

#[test]
fn the_output_leads_to_the_app() {
    let (app, elsewhere) = (project("react-native@0.76.0"), project(""));
    elsewhere.minihbc("-emit-binary app.js -out").arg(app.path("app.hbc")).assert().success();
    assert_eq!(version_of(&app.read("app.hbc")), 96);
}

#[test]
fn a_sign_of_an_app_without_the_app_is_an_error() {
    let folder = project("");
    for variable in ["PODS_ROOT", "REACT_NATIVE_OVERRIDE_HERMES_DIR"] {
        assert_asks(folder.minihbc("-emit-binary app.js").env(variable, "gone"), variable);
        assert_eq!(target_of(folder.minihbc("-emit-binary app.js").env(variable, "")), 99);
    }
    folder.write("expo-bundler-0.5-17/index.js", "");
    assert_asks(&mut folder.minihbc("-emit-binary expo-bundler-0.5-17/index.js"), "Expo");
    folder.write("package.json", r#"{"dependencies": {"expo": "55"}}"#);
    assert_asks(&mut folder.minihbc("-emit-binary app.js"), "not in node_modules");
}

#[test]
fn the_pod_must_agree_with_the_packages() {
    let lock =
        |version| format!("PODS:\n  - hermes-engine ({version}):\n    - hermes-engine/cdp\n");
    let header = |version| format!("const static uint32_t BYTECODE_VERSION = {version};\n");
    let in_sources = "hermes-engine/include/hermes/BCGen/HBC/BytecodeVersion.h";
    let tarball = r#"{"source": {"http": "file:///hermes.tar.gz"}}"#;
    for (file, text, cause) in [
        ("Manifest.lock", lock("250829098.0.9"), None),
        ("Manifest.lock", lock("1000.0.0"), None),
        ("Manifest.lock", lock("0.15.1"), Some("means HBC 96")),
        ("Manifest.lock", lock("0.76.0"), Some("means HBC 96")),
        ("Manifest.lock", lock("270405098.0.1"), Some("not been checked")),
        (in_sources, header(98), None),
        (in_sources, header(99), Some("means HBC 99")),
        (in_sources, header(100), Some("not supported")),
        ("Local Podspecs/hermes-engine.podspec.json", tarball.into(), Some("hermes.tar.gz")),
    ] {
        let (app, elsewhere) = (project("react-native@0.84.1"), project(""));
        app.write(&format!("ios/Pods/{file}"), &text);
        let mut command = elsewhere.minihbc("-emit-binary app.js");
        command.env("PODS_ROOT", app.path("ios/Pods"));
        match cause {
            Some(cause) => assert_asks(&mut command, cause),
            None => assert_eq!(target_of(&mut command), 98, "{text}"),
        }
    }
}

#[test]
fn sources_of_hermes_must_have_the_built_ins_that_were_checked() {
    let folder = project("");
    let mut command = folder.minihbc("-emit-binary app.js");
    command.env("REACT_NATIVE_OVERRIDE_HERMES_DIR", "vm");
    folder.write("vm/include/hermes/BCGen/HBC/BytecodeVersion.h", "int BYTECODE_VERSION = 98;");
    assert_eq!(target_of(&mut command), 98);
    folder.write("vm/include/hermes/FrontEndDefs/Builtins.def", "BUILTIN_OBJECT(Novel)\n");
    assert_asks(&mut command, "numbers the built-ins differently");
}

#[test]
fn the_platform_picks_among_forks_of_react_native() {
    let folder = project(
        "react-native@0.85.0 hermes-compiler@250829098.0.19 \
         react-native-macos@0.81.9 react-native-windows@0.84.0",
    );
    let compile = |bundle: &str| {
        folder.write(bundle, "");
        folder.minihbc(&format!("-emit-binary {bundle}"))
    };
    assert_eq!(target_of(&mut compile("android/app/build/main.js")), 98);
    assert_eq!(target_of(&mut compile("dist/index.ios.bundle")), 98);
    assert_eq!(target_of(&mut compile("dist/index.macos.bundle")), 96);
    assert_eq!(target_of(compile("main.js").env("PODS_ROOT", "macos/Pods")), 96);
    assert_eq!(target_of(compile("main.js").env("PLATFORM_NAME", "iphoneos")), 98);
    let mut for_mac = compile("main.js");
    assert_eq!(target_of(for_mac.env("PLATFORM_NAME", "macosx")), 96);
    assert_eq!(target_of(for_mac.env("IS_MACCATALYST", "YES")), 98);
    assert_asks(&mut compile("windows/App/Bundle/index.windows.bundle"), "NuGet");
    assert_asks(&mut compile("main.js"), "NuGet");
}

#[test]
fn a_switch_of_engine_must_agree_with_the_compiler() {
    let folder = project("react-native@0.83.1 hermes-compiler@0.14.0");
    let compile = || folder.minihbc("-emit-binary app.js");
    assert_asks(compile().env("RCT_HERMES_V1_ENABLED", "1"), "RCT_HERMES_V1_ENABLED means HBC 98");
    folder.write("android/gradle.properties", "# hermesV1Enabled=false\nhermesV1Enabled=true\n");
    assert_asks(&mut compile(), "hermesV1Enabled");
    assert_eq!(target_of(compile().env("PLATFORM_NAME", "iphoneos")), 96);
    install(&folder, ".", "hermes-compiler@250829098.0.4");
    assert_eq!(target_of(&mut compile()), 98);
}

fn behind_stand_in(react_native: &str, compiler: &str) -> Folder {
    let folder = Folder::with_app();
    let manifest = format!(
        r#"{{"version": "{react_native}", "dependencies": {{"hermes-compiler": "{compiler}"}}}}"#
    );
    folder.write("node_modules/react-native/package.json", manifest);
    let stand_in = r#"{"name": "minihbc-hermes-compiler", "version": "0.1.0"}"#;
    folder.write("node_modules/hermes-compiler/package.json", stand_in);
    folder
}

#[test]
fn behind_the_stand_in_the_compiler_that_react_native_asks_for_decides() {
    for (react_native, compiler, target) in [
        ("0.76.0", "", 96),
        ("0.82.1", "0.0.0", 96),
        ("0.83.0", "0.14.0", 96),
        ("0.84.0", "250829098.0.7", 98),
        ("0.89.1", "260318099.0.9", 99),
        ("0.0.0-nightly", "250829098.0.19", 98),
    ] {
        let folder = behind_stand_in(react_native, compiler);
        assert_eq!(target_of(&mut folder.minihbc("-emit-binary app.js")), target, "{react_native}");
    }
    let later = behind_stand_in("0.93.0", "270405099.0.1");
    assert_asks(&mut later.minihbc("-emit-binary app.js"), "not been checked");
}

#[test]
fn behind_the_stand_in_the_native_settings_tell_of_a_switched_engine() {
    let folder = behind_stand_in("0.83.0", "0.14.0");
    let compile = |bundle: &str| {
        folder.write(bundle, "print(1)");
        folder.minihbc(&format!("-emit-binary {bundle}"))
    };
    folder.write("android/gradle.properties", "hermesV1Enabled=true\n");
    assert_eq!(target_of(&mut compile("index.android.bundle")), 98);
    assert_asks(&mut compile("index.ios.bundle"), "ambiguous");
    folder.write("ios/Podfile.lock", "PODS:\n  - hermes-engine (250829098.0.4):\n");
    assert_eq!(target_of(&mut compile("index.ios.bundle")), 98);
    assert_eq!(target_of(&mut compile("main.jsbundle")), 98);
}
