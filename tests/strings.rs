//! `minihbc strings` lists what is really in a file, and its output is only ever text.

#[path = "support/command.rs"]
mod command;

use command::{Folder, assert_mentions};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

fn folder_with(source: &str) -> Folder {
    let folder = Folder::with_app();
    folder.write("app.js", source);
    folder
}

fn list(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_slice(&folder.succeeds(&format!("strings --json {arguments}"))).unwrap()
}

fn strings(list: &Value) -> &[Value] {
    list["strings"].as_array().unwrap()
}

fn row<'a>(list: &'a Value, text: &str) -> &'a Value {
    strings(list).iter().find(|row| row["text"] == text).unwrap()
}

#[test]
fn json_has_every_field() {
    let list = list(&folder_with("Object.foo = 'bar';"), "app.js --target 96");
    assert_eq!(list["target"], 96);
    let offset = &row(&list, "foo")["offset"];
    let foo = json!({
        "id": 2, "text": "foo", "kind": "identifier", "tier": "short", "uses": 1,
        "hash": 0x9290_584e_u32, "offset": offset, "length": 3, "encoding": "ascii",
    });
    assert_eq!(*row(&list, "foo"), foo);
    assert_eq!(row(&list, "Object")["kind"], "predefined");
    assert_eq!(row(&list, "bar")["kind"], "string");
    assert_eq!(row(&list, "bar")["hash"], Value::Null);
}

#[test]
fn a_script_lists_as_its_release_build_and_reads_back_from_the_storage() {
    let folder = folder_with("print({ k: 'upon', é: 'once upon' }, ['k', '😀'], /k/g, print.k);");
    for target in [89, 96, 98, 99] {
        folder.succeeds(&format!("compile app.js --source-map --target {target}"));
        let (list, file) = (list(&folder, "app.hbc"), folder.read("app.hbc"));
        assert_eq!(list, self::list(&folder, &format!("app.js --target {target}")));
        assert_eq!(row(&list, "k")["uses"], 4, "a key, an element, a pattern and a property");

        let size = |value: &Value| value.as_u64().unwrap() as usize;
        let sections = list["sections"].as_array().unwrap().iter();
        assert_eq!(file.len(), sections.clone().map(|it| size(&it["bytes"])).sum::<usize>());
        let before = sections.take_while(|section| section["name"] != "string storage");
        let storage = &file[before.map(|it| size(&it["bytes"])).sum()..];
        for row in strings(&list) {
            let text = row["text"].as_str().unwrap();
            let bytes: Vec<u8> = match row["encoding"].as_str() {
                Some("utf16") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                _ => text.into(),
            };
            assert!(storage[size(&row["offset"])..].starts_with(&bytes), "{row}");
            assert_eq!(size(&row["length"]), text.encode_utf16().count());
        }
    }
}

#[test]
fn find_filters_by_substring() {
    let folder = folder_with("print('peasoup', 'splitpea', 'pé', '-x');");
    let found = |text: &str| {
        let list = list(&folder, &format!("app.js --find {text}"));
        Value::from_iter(strings(&list).iter().map(|row| row["text"].clone()))
    };
    assert_eq!(found("pea"), json!(["peasoup", "splitpea"]));
    assert_eq!(found("é"), json!(["pé"]));
    assert_eq!(found("-x"), json!(["-x"]));
    assert_eq!(found("absent"), json!([]));
    assert_mentions(folder.succeeds("strings app.js --find pea"), "2 of 6 strings with \"pea\"");
}

#[test]
fn the_figures_count_what_the_file_holds() {
    // 300 names, each read once and each naming a function, compete for 256 short IDs.
    let source: String =
        (0..300).map(|n| format!("print(this.f{n}, function f{n}() {{}});")).collect();
    let text = String::from_utf8(folder_with(&source).succeeds("strings app.js")).unwrap();
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_mentions(&words, "GetById in the short form 85.3% 256 of 300");
    assert_mentions(&words, "Function headers that overflow 15.0% 45 of 301");
}

#[test]
fn escape_codes_and_lone_surrogates_stay_text() {
    let folder = folder_with(r#"print("\x1b[2J\x9b\u202e\ud800\"\\\n");"#);
    assert_mentions(folder.succeeds("strings app.js"), r#""\x1b[2J\x9b\u202e\ud800\"\\\n""#);
    let json = folder.succeeds("strings app.js --json");
    assert_mentions(json, r#""\u001b[2J\u009b\u202e\ud800\"\\\n""#);
}

#[test]
fn standard_input_may_be_either_kind_of_file() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    for name in ["app.js", "app.hbc"] {
        let run = folder.minihbc("strings -").write_stdin(folder.read(name)).assert().success();
        assert_mentions(&run.get_output().stdout, "\"greet\"");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    folder.write("cut.hbc", &folder.read("app.hbc")[..200]);
    folder.write("text.hbc", "print(1)");
    folder.write("bad.js", "let a; let a;");
    assert_mentions(folder.fails("strings cut.hbc"), "truncated");
    assert_mentions(folder.fails("strings text.hbc"), "not a Hermes bytecode file");
    assert_mentions(folder.fails("strings bad.js"), "bad.js:1:12: error:");
}
