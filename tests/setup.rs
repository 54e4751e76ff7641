//! `init`, `init --undo` and `doctor`, on small apps. `npm/test` runs the settings that they write.

#[path = "support/command.rs"]
mod command;

use std::{env::consts, fs};

use command::{Folder, assert_mentions, stderr};
use pretty_assertions::assert_eq;

const GRADLE: &str = "android/app/build.gradle";
const XCODE: &str = "ios/.xcode.env";

const GRADLE_TEXT: &str = r#"apply plugin: "com.facebook.react"

/* Don't mind the { in here. */
react {
    // hermesCommand = "$rootDir/my-hermesc"
    autolinkLibrariesWithApp()
}

dependencies {
    implementation fileTree(dir: "libs/*", include: ['*.jar'])
}
"#;
const XCODE_TEXT: &str = "# Where Node is\nexport NODE_BINARY=$(command -v node)\n";

fn install(folder: &Folder, name: &str, version: &str) {
    let manifest = format!(r#"{{"name": "{name}", "version": "{version}"}}"#);
    folder.write(&format!("node_modules/{name}/package.json"), manifest);
}

fn platform_package() -> String {
    let os = consts::OS.replace("macos", "darwin").replace("windows", "win32");
    let cpu = consts::ARCH.replace("x86_64", "x64").replace("aarch64", "arm64");
    format!("minihbc-{os}-{cpu}")
}

/// React Native and minihbc are installed, and there is no app yet.
fn packages() -> Folder {
    let folder = Folder::with_app();
    install(&folder, "react-native", "0.85.0");
    install(&folder, "minihbc", "0.1.0");
    install(&folder, &platform_package(), "0.1.0");
    folder.link_program(&format!("node_modules/{}/bin/minihbc", platform_package()));
    folder
}

fn add_app(folder: &Folder, place: &str) {
    let manifest = r#"{"dependencies": {"react-native": "0.85.0"}}"#;
    folder.write(&format!("{place}/package.json"), manifest);
    folder.write(&format!("{place}/{GRADLE}"), GRADLE_TEXT);
    folder.write(&format!("{place}/{XCODE}"), XCODE_TEXT);
}

fn app() -> Folder {
    let folder = packages();
    add_app(&folder, ".");
    folder
}

fn expo_app(config: &str) -> Folder {
    let folder = packages();
    folder.write("package.json", r#"{"dependencies": {"expo": "56.0.0"}}"#);
    folder.write("app.json", config);
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// Both streams of a run that must end with exit code 1.
#[track_caller]
fn complaint(folder: &Folder, arguments: &str) -> String {
    let run = folder.minihbc(arguments).assert().code(1);
    String::from_utf8_lossy(&run.get_output().stdout).into_owned() + &stderr(&run)
}

/// Gives the file as `init` left it.
#[track_caller]
fn assert_round_trip(folder: &Folder, file: &str) -> Vec<u8> {
    let before = folder.read(file);
    assert_mentions(complaint(folder, "doctor"), "npx minihbc init");
    assert_mentions(folder.succeeds("init --dry-run"), &format!("+++ {file}"));
    assert_eq!(folder.read(file), before);

    assert_mentions(folder.succeeds("init"), &format!("+++ {file}"));
    let after = folder.read(file);
    assert_mentions(folder.succeeds("doctor"), "HBC 98, from react-native 0.85.0");
    assert_mentions(folder.succeeds("init"), "Nothing to change");
    assert_mentions(folder.succeeds("init --undo --dry-run"), "Would change");
    assert_eq!(folder.read(file), after);

    folder.succeeds("init --undo");
    assert_eq!(folder.read(file), before, "{}", String::from_utf8_lossy(&after));
    assert_mentions(folder.succeeds("init --undo"), "Nothing to change");
    after
}

#[test]
fn init_only_adds_and_undo_restores_however_a_file_was_saved() {
    for (file, plain, comment) in [(GRADLE, GRADLE_TEXT, "//"), (XCODE, XCODE_TEXT, "#")] {
        let latin1 = [comment.as_bytes(), b" Jos\xE9\n", plain.as_bytes()].concat();
        let windows = plain.replace('\n', "\r\n");
        for saved in [
            plain.as_bytes(),
            plain.trim_end().as_bytes(),
            format!("{plain}\n\n").as_bytes(),
            format!("\u{FEFF}{plain}").as_bytes(),
            windows.as_bytes(),
            windows.trim_end().as_bytes(),
            &latin1,
        ] {
            let folder = app();
            folder.write(file, saved);
            let after = assert_round_trip(&folder, file);
            let added = str::from_utf8(after.strip_prefix(saved).unwrap()).unwrap();
            let returns = if saved.contains(&b'\r') { added.matches('\n').count() } else { 0 };
            assert_eq!(added.matches("\r\n").count(), returns);
            assert!(!added.contains(folder.path("").to_str().unwrap()), "{added}");
        }
    }
}

#[test]
fn kotlin_and_react_native_0_70_get_their_own_lines() {
    let kotlin = app();
    let script = "android/app/build.gradle.kts";
    fs::remove_file(kotlin.path(GRADLE)).unwrap();
    kotlin.write(script, "plugins { id(\"com.facebook.react\") }\nreact {\n}\n");
    assert_mentions(assert_round_trip(&kotlin, script), "hermesCommand.set(");

    let old = app();
    old.write(GRADLE, "project.ext.react = [enableHermes: true]\napply from: '../react.gradle'\n");
    assert_mentions(assert_round_trip(&old, GRADLE), ".text.trim()\napply from:");
}

#[test]
fn undo_keeps_the_edits_made_since() {
    let folder = app();
    folder.succeeds("init");
    for file in [GRADLE, XCODE] {
        // As in a colleague's checkout on Windows.
        folder.write(file, format!("first\n{}last\n", text(&folder, file)).replace('\n', "\r\n"));
    }
    folder.succeeds("init --undo");
    for (file, plain) in [(GRADLE, GRADLE_TEXT), (XCODE, XCODE_TEXT)] {
        assert_eq!(text(&folder, file), format!("first\n{plain}last\n").replace('\n', "\r\n"));
    }
}

#[test]
fn undo_takes_only_its_own_lines_from_an_edited_block() {
    let folder = app();
    folder.succeeds("init");
    let switched = text(&folder, GRADLE);
    folder.write(GRADLE, switched.replace(".trim()\n", ".trim()\n    hermesFlags = []\n"));
    folder.succeeds("init --undo");
    assert_eq!(
        text(&folder, GRADLE),
        format!("{GRADLE_TEXT}\nreact {{\n    hermesFlags = []\n}}\n")
    );

    folder.write(GRADLE, switched.replace("        ", "\t").replace("exec {\n", "exec{"));
    folder.succeeds("init --undo");
    assert_eq!(text(&folder, GRADLE), GRADLE_TEXT);

    let rewritten = switched.replace("\"node\"", "\"/opt/node\"");
    folder.write(GRADLE, &rewritten);
    assert_mentions(complaint(&folder, "init --undo"), "by hand");
    assert_eq!(text(&folder, GRADLE), rewritten);
}

#[test]
fn a_missing_xcode_file_is_made_and_deleted_and_an_empty_one_is_kept() {
    let folder = app();
    folder.write(XCODE, "");
    assert_round_trip(&folder, XCODE);

    fs::remove_file(folder.path(XCODE)).unwrap();
    folder.write("ios/Podfile", "");
    folder.succeeds("init");
    assert_mentions(folder.read(XCODE), "export NODE_BINARY=");
    folder.succeeds("doctor");
    folder.succeeds("init --undo");
    assert!(!folder.path(XCODE).exists());
}

#[test]
fn a_file_that_is_not_understood_is_left_alone_with_the_lines_to_add() {
    let utf16: Vec<u8> = GRADLE_TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (file, contents, lines) in [
        (GRADLE, &b"// react {}\nandroid { name 'react {}' }\n"[..], "hermesCommand = "),
        (GRADLE, b"react {\n", "hermesCommand = "),
        (GRADLE, b"react {}\n/* open", "hermesCommand = "),
        (GRADLE, b"react {\r}\r", "hermesCommand = "),
        (GRADLE, &utf16, "hermesCommand = "),
        (XCODE, b"export A=1 \\\n", "export HERMES_CLI_PATH="),
        (XCODE, b"return 0\n", "export HERMES_CLI_PATH="),
    ] {
        let folder = app();
        folder.write(file, contents);
        assert_mentions(complaint(&folder, "init"), lines);
        assert_mentions(complaint(&folder, "doctor"), lines);
        assert_eq!(folder.read(file), contents);
    }
}

#[test]
fn an_earlier_compiler_is_overridden_with_a_warning_and_comes_back() {
    let folder = app();
    folder.write(GRADLE, GRADLE_TEXT.replace("// hermesCommand", "hermesCommand"));
    assert_mentions(complaint(&folder, "doctor"), "build.gradle:5: hermesCommand = \"$rootDir/my");
    assert_mentions(stderr(&folder.minihbc("init --dry-run").assert().success()), "my-hermesc");
    assert_round_trip(&folder, GRADLE);
}

#[test]
fn doctor_sees_what_overrides_the_settings() {
    let old_phase = "shellScript = \"../node_modules/react-native/scripts/react-native-xcode.sh\";";
    for (file, added, remedy) in [
        (GRADLE, "react.hermesCommand = 'other'\n", "Remove `hermesCommand` at"),
        (XCODE, "unset HERMES_CLI_PATH\n", "Remove HERMES_CLI_PATH at ios/.xcode.env:6"),
        ("ios/.xcode.env.local", "export HERMES_CLI_PATH=/x\n", "at ios/.xcode.env.local:1"),
        ("ios/App.xcodeproj/project.pbxproj", old_phase, "with-environment.sh"),
        ("ios/Pods/Manifest.lock", "  - hermes-engine (0.76.0):\n", "Set MINIHBC_TARGET"),
    ] {
        let folder = app();
        folder.succeeds("init");
        folder.write(file, fs::read_to_string(folder.path(file)).unwrap_or_default() + added);
        assert_mentions(complaint(&folder, "doctor"), remedy);
    }
}

#[test]
fn doctor_asks_for_missing_packages() {
    let folder = app();
    folder.succeeds("init");
    install(&folder, &platform_package(), "0.0.9");
    assert_mentions(complaint(&folder, "doctor"), &format!("{} 0.1.0", platform_package()));
    fs::remove_dir_all(folder.path("node_modules/minihbc")).unwrap();
    assert_mentions(complaint(&folder, "doctor"), "npm install --save-dev minihbc");
}

#[test]
fn an_app_that_minihbc_cannot_build_is_not_switched() {
    let folder = app();
    install(&folder, "react-native", "0.72.4");
    assert_mentions(complaint(&folder, "init"), "not supported");
    assert_eq!(text(&folder, GRADLE), GRADLE_TEXT);
}

#[test]
fn the_app_is_found_from_inside_it_or_from_a_monorepo_that_has_one() {
    let folder = packages();
    folder.write("package.json", r#"{"workspaces": ["apps/*"]}"#);
    assert_mentions(complaint(&folder, "init"), "no React Native or Expo app");
    add_app(&folder, "apps/shop");
    folder.succeeds("init");
    add_app(&folder, "apps/till");
    assert_mentions(complaint(&folder, "init"), "several apps");
    folder.succeeds("doctor apps/shop/android/app");

    folder.succeeds("init apps/till --only xcode");
    assert_eq!(text(&folder, &format!("apps/till/{GRADLE}")), GRADLE_TEXT);
    assert_mentions(folder.read(&format!("apps/till/{XCODE}")), "HERMES_CLI_PATH");
}

#[test]
fn expo_gets_the_plugin_in_its_json_config() {
    for config in [
        "{\n  \"expo\": {\n    \"name\": \"é\",\n    \"ios\": {\"plugins\": []}\n  }\n}\n",
        "{\r\n\t\"expo\": {\r\n\t\t\"plugins\": [\r\n\t\t\t[\"a\", {}]\r\n\t\t]\r\n\t}\r\n}",
        r#"{"expo": {"plugins": [], "name": "a"}}"#,
        "{\"expo\": {\"plugins\": [\n]}}",
        r#"{"expo":{"plugins":["a"]}}"#,
        r#"{"expo": {}}"#,
        "\u{FEFF}{\"name\": \"a\"}",
    ] {
        let after = String::from_utf8(assert_round_trip(&expo_app(config), "app.json")).unwrap();
        let json: serde_json::Value = serde_json::from_str(after.trim_matches('\u{FEFF}')).unwrap();
        let plugins = json.get("expo").unwrap_or(&json)["plugins"].as_array().unwrap();
        assert_eq!(plugins.last().unwrap(), "minihbc");
    }
    let folder = expo_app(r#"{"expo": {"plugins": ["minihbc", "later"]}}"#);
    folder.succeeds("init --undo");
    assert_eq!(text(&folder, "app.json"), r#"{"expo": {"plugins": [ "later"]}}"#);
}

#[test]
fn an_expo_config_that_is_not_plain_json_is_only_read() {
    let commented = expo_app("// Shop\n{}");
    assert_mentions(complaint(&commented, "init"), "app.json was left alone");
    commented.write("app.json", "// Shop\n{plugins: ['minihbc']}");
    commented.succeeds("doctor");

    let folder = expo_app(r#"{"expo": {"name": "a"}}"#);
    folder.write("app.config.js", "export default ({config}) => ({...config, slug: 'b'});");
    assert_round_trip(&folder, "app.json");

    folder.write("app.config.js", "export default {plugins: [/* 'minihbc' */]};");
    assert_mentions(complaint(&folder, "init"), "app.config.js was left alone");
    folder.write("app.config.js", "export default {plugins: ['minihbc']};");
    assert_mentions(folder.succeeds("doctor"), "minihbc, from the plugin in app.config.js");
}

#[test]
fn the_stand_in_alone_sets_an_app_up() {
    let folder = app();
    let manifest = r#"{"name": "minihbc-hermes-compiler", "version": "0.1.0"}"#;
    folder.write("node_modules/hermes-compiler/package.json", manifest);
    assert_mentions(folder.succeeds("doctor"), "Gradle:       minihbc, from the stand-in");
    // This release calls a `hermesc` of its own.
    install(&folder, "react-native", "0.81.0");
    assert_mentions(complaint(&folder, "doctor"), "Gradle:       hermesc");
}
