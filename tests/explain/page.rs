//! The page, in headless Chromium. A script added to its end acts as a user, and reports.

use std::{
    env,
    io::{self, ErrorKind, Write},
    process::Command,
};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::command::Folder;
use crate::process::{self, TIMEOUT};
use crate::{HOSTILE, explain, large_program};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --window-size=1440,860 --dump-dom";

#[test]
fn a_selection_lights_up_every_stage_by_mouse_and_by_keyboard() {
    let html = explain("print('splitpea', 'peasoup', print.lit);").html("a.js", Some("peasoup"));
    let scenario = r##"
        const opened = lit();
        click("#source", "lit");
        const clicked = lit();
        const steps = [press("j"), press("k")];
        press("/");
        const searched = [type("pea"), all("#table .row").length, press("ArrowDown")];
        press("Enter");
        return [opened, clicked, steps, searched, document.activeElement.id, press("Home")];"##;
    let opened = json!({
        "source": ["'peasoup'"], "ir": ["\"peasoup\""], "table": ["\"peasoup\""],
        "code": ["\"peasoup\""], "storage": "peasoup", "shared": "peap",
    });
    let clicked = json!({
        "source": ["lit"], "ir": ["\"lit\""], "table": ["\"lit\""],
        "code": ["\"lit\""], "storage": "lit", "shared": "lit",
    });
    let (steps, searched) = (["\"print\"", "\"lit\""], json!(["\"splitpea\"", 2, "\"peasoup\""]));
    check(&html, scenario, json!([opened, clicked, steps, searched, "table", "\"splitpea\""]));
}

#[test]
fn a_line_or_an_instruction_lights_up_what_it_became_and_came_from() {
    let html = explain("print(1);\nprint.name = 300;").html("a.js", None);
    let scenario = r##"
        const row = (pane, text) => [...$(pane).querySelectorAll(".line")].find((it) => it.textContent.includes(text));
        const words = (selector) => all(`${selector} > :nth-child(2)`).map((text) => text.trim().replace(/r\d+/g, "r"));
        row("#source", "300").click();
        const ofLine = [words("#code .in-line").some((it) => it == "LoadConstInt r, 300"), all("#table .in-line > :last-child").includes('"name"'), $("#chosen").textContent];
        row("#code", "LoadConstUInt8").click();
        return [ofLine, words("#ir [aria-selected=true]"), words("#source .in-line")];"##;
    let of_line = json!([true, true, "What line 2 became"]);
    check(&html, scenario, json!([of_line, ["r = Const 1"], ["print(1);"]]));
}

#[test]
fn each_pane_has_a_place_of_its_own() {
    let scenario = r#"
        const boxes = [...document.querySelectorAll("section")].map((it) => it.getBoundingClientRect());
        return new Set(boxes.filter((box) => box.height > 40).map((box) => `${box.x} ${box.y}`)).size;"#;
    check(&explain("print(1)").html("a.js", None), scenario, json!(8));
}

#[test]
fn the_users_strings_stay_text() {
    let html = explain(HOSTILE).html("<img>.js", Some("global"));
    let scenario = r#"
        const labels = [1, 2, 3, 4].map(() => press("j"));
        return [document.title, all("img, [src], [href]").length, labels];"#;
    let labels = [
        r#""</script><img src=x onerror=\"document.ti"…"#,
        r#""/* scripts */""#,
        r#""\x1b[2J\x9b\u202e""#,
        r#""\ud800""#,
    ];
    check(&html, scenario, json!(["The strings of <img>.js", 0, labels]));
}

#[test]
fn a_large_program_is_summarised_and_every_string_can_be_reached() {
    let html = explain(&large_program()).html("large.js", None);
    let scenario = r#"
        const opened = [chosen(), lit().source.length, all("*").length < 5000];
        $('#table').focus();
        const last = press("End");
        press("/");
        type("text 2999");
        const { source, ir, code, storage } = lit();
        return [opened, last, source, ir, code, storage];"#;
    let quoted = ["\"text 2999\""];
    let opened = json!(["\"hot\"", 10, true]);
    let expected = json!([opened, "\"name2999\"", ["'text 2999'"], quoted, quoted, "text 2999"]);
    check(&html, scenario, expected);
}

/// The JSON in a page.
pub fn data(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// How often each string is marked in one stage.
pub fn marks_by_id(data: &Value, stage: &str) -> Vec<u64> {
    let mut counts = vec![0; data["strings"].as_array().unwrap().len()];
    let lines = data[stage]["lines"].as_array().unwrap();
    let parts = lines.iter().flat_map(|line| line[1].as_array().unwrap());
    for id in parts.filter_map(|part| part[1].as_u64()) {
        counts[id as usize] += 1;
    }
    counts
}

/// Asserts that `scenario`, the body of a function, returns `expected` in the page.
#[track_caller]
fn check(html: &str, scenario: &str, expected: Value) {
    let folder = Folder::with_app();
    let driver = include_str!("driver.js");
    folder.write(
        "page.html",
        format!("{html}<script>{{{driver} report(() => {{{scenario}}})}}</script>"),
    );
    let mut chromium = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args(FLAGS.split_whitespace()).args(is_root(&folder).then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let dom = match process::run(chromium.arg(folder.path("page.html")), b"", TIMEOUT) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            // The test harness would hide `eprintln!`.
            let note =
                "SKIPPED: a test of the page. Put `chromium` on PATH, or name it in CHROMIUM.\n";
            return io::stderr().write_all(note.as_bytes()).unwrap();
        }
        run => run.unwrap().output(),
    };
    let digits =
        dom.split_whitespace().skip_while(|word| !word.ends_with("RESULT")).nth(1).unwrap();
    let json: Vec<u8> = digits.split(',').map(|byte| byte.parse().expect("no report")).collect();
    assert_eq!(expected, serde_json::from_slice::<Value>(&json).unwrap());
}

/// Chromium does not start as root with its sandbox on. Whoever made `folder` owns it.
#[cfg(unix)]
fn is_root(folder: &Folder) -> bool {
    use std::os::unix::fs::MetadataExt;
    folder.path("").metadata().unwrap().uid() == 0
}

#[cfg(not(unix))]
fn is_root(_folder: &Folder) -> bool {
    false
}
