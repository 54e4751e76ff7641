//! `minihbc explain` tells the truth about each stage, in a terminal and in a browser.

#[path = "../support/command.rs"]
mod command;
mod page;
#[path = "../support/process.rs"]
mod process;

use std::{collections::BTreeSet, fs, path::Path};

use command::{Folder, assert_mentions};
use minihbc::{Explanation, Options, Target};
use pretty_assertions::assert_eq;
use serde_json::Value;

/// Strings that would end a script element, fill a placeholder, or command a terminal.
const HOSTILE: &str = "print('</script><img src=x onerror=\"document.title=1\"><!--<script>', \
     '/* scripts */', '\x1b[2J\u{9b}\u{202e}', '\\ud800'); // \x1b]0;title\x07";

fn explain(source: &str) -> Explanation {
    Explanation::new(source.as_bytes(), Target::Hbc99).unwrap()
}

/// Too large to be shown line by line. `hot` is read on every line.
fn large_program() -> String {
    (0..3000).map(|n| format!("this.name{n} = this.hot + 'text {n}';\n")).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The source, which must be one line of ASCII, with `_` for all that is not underlined.
fn underlined(source: &str, string: &str) -> String {
    let story = explain(source).follow(string).unwrap();
    let lines: Vec<_> = story.lines().skip_while(|line| *line != "1. Source").collect();
    let strokes =
        lines[2].chars().skip(lines[1].find(source).unwrap()).chain(std::iter::repeat(' '));
    source.chars().zip(strokes).map(|(it, stroke)| if stroke == '^' { it } else { '_' }).collect()
}

#[test]
fn a_string_is_found_where_the_source_spells_it() {
    #[rustfmt::skip]
    let cases = [
        ("a", "f(function (a) { return a.a + a?.a; })",
              "__________________________a______a____"),
        ("a", "var a = { a: 'a', b: '\\x61' }; // a",
              "____a_____a__'a'_____'\\x61'________"),
        ("a", "print(/a/.test(`a${print}\\x61`), 1 / 2)",
              "_______a_______`a${_____}\\x61`_________"),
        ("f", "print(function f() {}, f => f)",
              "_______________f______________"),
    ];
    for (string, source, expected) in cases {
        assert_eq!(expected, underlined(source, string), "{source}");
    }
    assert_mentions(explain("1").follow("global").unwrap(), "the compiler made it");
}

#[test]
fn the_reasons_give_the_bids_and_the_widths() {
    let explanation = explain(&large_program());
    let story = |string| words(&explanation.follow(string).unwrap());
    assert_mentions(story("hot"), "It bid 3,000 bytes for a short ID and won");
    assert_mentions(story("hot"), "3,000 × GetByIdShort: the ID fits in 1 byte");
    assert_mentions(story("hot"), "… and 2,990 more uses");
    assert_mentions(story("name2000"), "one after another lie 5 apart");
    assert_mentions(story("text 2999"), "It bid 0 bytes for a short ID and lost");
    assert_mentions(story("text 2999"), "3000:28 ");
    assert_mentions(story("text 299"), "It lies inside \"text 299");

    let stages = explanation.stages();
    assert!(stages.lines().count() < 160, "not a summary:\n{stages}");
    assert_mentions(stages, "… and 5,992 lower bidders");
}

/// The IR's uses and the file's are counted apart, so this checks each against the other.
#[test]
fn every_sample_has_the_same_uses_in_the_ir_and_in_the_file() {
    let samples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("js-samples")).unwrap();
    let paths = samples.map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "js")) {
        for target in [Target::Hbc89, Target::Hbc99] {
            let explanation = Explanation::new(&fs::read(&path).unwrap(), target).unwrap();
            assert_mentions(explanation.stages(), "7. File");
            let data = page::data(&explanation.html("", None));
            if data["ir"]["is_complete"] == true {
                let uses = data["strings"].as_array().unwrap().iter().map(|row| row[2].as_u64());
                let uses: Vec<_> = uses.map(Option::unwrap).collect();
                assert_eq!(uses, page::marks_by_id(&data, "ir"), "{path:?}, HBC {target}");
            }
        }
    }
}

/// The file is paired with the IR by counting, so the strings of each pair are a check on that.
#[test]
fn every_instruction_is_paired_with_its_ir() {
    let samples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("js-samples")).unwrap();
    let paths = samples.map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|it| it == "js"));
    let far_registers: String = (0..300).map(|n| format!("var v{n} = f({n});")).collect();
    let far_uses: String = (0..300).map(|n| format!("f(v{n}.a, 1, 2, 3, 4);")).collect();
    let far = format!("function* far(f) {{ {far_registers} yield; {far_uses} }}");
    for source in paths.map(|path| fs::read_to_string(path).unwrap()).chain([far]) {
        for (target, optimize) in [(Target::Hbc89, false), (Target::Hbc99, true)] {
            let mut options = Options::default();
            (options.target, options.optimize) = (target, optimize);
            let explanation = Explanation::with_options(source.as_bytes(), &options).unwrap();
            let file = minihbc::compile(source.as_bytes(), &options).unwrap().bytecode;
            assert!(explanation.output().bytecode == file);

            let data: Value = serde_json::from_str(&explanation.json()).unwrap();
            let [ir, code] = ["ir", "code"].map(|stage| data[stage]["lines"].as_array().unwrap());
            let strings_by_step = |lines: &[Value]| -> BTreeSet<_> {
                let marks = lines.iter().flat_map(|line| {
                    let ids = line[1].as_array().unwrap().iter().filter_map(|it| it[1].as_u64());
                    ids.map(|id| (line[4].as_u64(), id))
                });
                marks.collect()
            };
            assert!(code.iter().all(|line| line[4] != 0), "HBC {target}: {source}");
            assert_eq!(strings_by_step(ir), strings_by_step(code), "HBC {target}: {source}");
        }
    }
}

#[test]
fn nothing_commands_the_terminal() {
    for source in [HOSTILE.to_owned(), format!("{HOSTILE}{}", " ".repeat(1 << 16))] {
        let explanation = explain(&source);
        let text = explanation.stages() + &explanation.follow("\x1b[2J\u{9b}\u{202e}").unwrap();
        assert!(!text.contains(|it: char| (it.is_control() && it != '\n') || it == '\u{202e}'));
        assert_mentions(&text, r#""\x1b[2J\x9b\u202e""#);
        assert_mentions(&text, r#""\ud800""#);
    }
}

#[test]
fn odd_layouts_are_shown() {
    for source in
        ["", "''", "print('')\r\n\r\nprint(`a\r\nb`)\r", "print('a\\\nb',\u{2028}'語\u{301}')"]
    {
        let explanation = explain(source);
        assert_mentions(explanation.stages(), "7. File");
        for string in ["", "global", "a\nb", "ab", "語\u{301}"] {
            if let Some(story) = explanation.follow(string) {
                assert_mentions(story, "6. Packed storage");
            }
        }
    }
    assert_mentions(words(&explain("1;\r\n\r\nprint").stages()), "1 1; 2 3 print 2. IR");
}

#[test]
fn the_command_writes_a_page_or_nothing() {
    let folder = Folder::with_app();
    assert_mentions(folder.succeeds("explain app.js --target 89"), "HBC 89");
    assert_mentions(folder.succeeds("explain app.js --string greet"), "\"greet\" has ID");
    assert_mentions(folder.fails("explain app.js --string absent --html a.html"), "no string");
    assert_mentions(folder.fails("explain app.js --html app.js"), "overwrite");
    assert_eq!(folder.names(), ["app.js"]);

    folder.succeeds("explain app.js --string hi --html a.html");
    let data = page::data(&String::from_utf8(folder.read("a.html")).unwrap());
    assert_eq!(data["strings"][data["selected"].as_u64().unwrap() as usize][0], "\"hi\"");
    folder.write("app.js", "let a; let a;");
    assert_mentions(folder.fails("explain app.js"), "app.js:1:12: error:");
}
