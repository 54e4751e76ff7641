//! `minihbc diff` and `minihbc size`, on files from minihbc and from Hermes.

#[path = "support/command.rs"]
mod command;
mod support;

use command::{Folder, assert_mentions};
use minihbc::{Inventory, Target};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

const OLD: &str = "\
function kept(a) { return a.size + [1, 2, 'three'].length; }
function edited(a) { print('before', a); }
function retuned() { return [10, 20, 30]; }
function dropped() { print('gone'); }
print(kept, edited, retuned, dropped, 'label');
";

const NEW: &str = "\
function gained(a, b) { return a.label + b; }
function kept(a) { return a.size + [1, 2, 'three'].length; }
function edited(a) { print('after', a); }
function retuned() { return [10, 20, 31]; }
print(kept, edited, retuned, gained, 'label');
";

fn folder() -> Folder {
    let folder = Folder::with_app();
    folder.write("old.js", OLD);
    folder.write("new.js", NEW);
    folder
}

fn report(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_slice(&folder.succeeds(&format!("{arguments} --json"))).unwrap()
}

/// The value at `pointer` in each element, sorted.
fn sorted(list: &Value, pointer: &str) -> Vec<String> {
    let text = |it: &Value| it.pointer(pointer).unwrap().as_str().unwrap().to_owned();
    let mut texts: Vec<_> = list.as_array().unwrap().iter().map(text).collect();
    texts.sort();
    texts
}

fn total(list: &Value) -> u64 {
    list.as_array().unwrap().iter().map(|it| it["bytes"].as_u64().unwrap()).sum()
}

#[track_caller]
fn check_reports(folder: &Folder) {
    let diff = report(folder, "diff old.hbc new.hbc");
    assert_eq!(["after", "gained"], *sorted(&diff["strings"]["added"], ""));
    assert_eq!(["before", "dropped", "gone"], *sorted(&diff["strings"]["removed"], ""));
    assert_eq!(["label"], *sorted(&diff["strings"]["changed"], ""));
    let functions = &diff["functions"];
    assert_eq!(["gained"], *sorted(&functions["added"], "/name"));
    assert_eq!(["dropped"], *sorted(&functions["removed"], "/name"));
    assert_eq!(["edited", "global", "retuned"], *sorted(&functions["changed"], "/new/name"));

    let (sizes, length) = (report(folder, "size new.hbc --top 1"), folder.read("new.hbc").len());
    assert_eq!((length as u64, &json!(length)), (total(&sizes["sections"]), &diff["bytes"]["new"]));
    assert_eq!(["global"], *sorted(&sizes["functions"], "/name"));
    assert_eq!(json!(7), sizes["strings"][0]["bytes"]);
}

#[test]
fn reads_fresh_and_update_builds() {
    let folder = folder();
    for target in Target::ALL {
        folder.succeeds(&format!("compile old.js --target {target}"));
        for base in ["", "--base old.hbc"] {
            folder.succeeds(&format!("compile new.js --target {target} {base}"));
            check_reports(&folder);
        }
    }
}

#[test]
fn reads_the_files_of_hermes() {
    let folder = folder();
    for vm in support::vm::all() {
        for name in ["old", "new"] {
            let arguments = format!("-O -w -emit-binary -out {name}.hbc {name}.js");
            folder.command(&vm.path).args(arguments.split(' ')).assert().success();
        }
        check_reports(&folder);
    }
}

#[test]
fn a_new_layout_is_no_change() {
    let folder = folder();
    folder.succeeds("compile old.js");
    folder.succeeds("compile new.js -o fresh.hbc");
    folder.succeeds("compile new.js --base old.hbc");
    let text = folder.succeeds("diff fresh.hbc new.hbc");
    assert_mentions(&text, "strings: 0 added, 0 removed, 0 changed");
    assert_mentions(&text, "functions: 0 added, 0 removed, 0 changed");
}

#[test]
fn size_counts_by_source_file() {
    let folder = folder();
    let long = "x".repeat(1000);
    folder.write(
        "app.js",
        format!("function a() {{ return 1; }}\nfunction b() {{ return '{long}'; }}"),
    );
    let metro = json!({
        "version": 3, "sources": ["a.js", "b.js"], "names": [], "mappings": "AAAA;ACAA"
    });
    folder.write("metro.map", metro.to_string());
    folder.succeeds("-emit-binary -output-source-map -source-map metro.map -out app.hbc app.js");

    let sizes = report(&folder, "size app.hbc --source-map app.hbc.map");
    assert_eq!(["(top level)", "a.js", "b.js"], *sorted(&sizes["sources"], "/name"));
    assert_eq!("b.js", sizes["sources"][0]["name"]);
    assert!((1000..1100).contains(&sizes["sources"][0]["bytes"].as_u64().unwrap()), "{sizes}");
    assert_mentions(folder.succeeds("size app.hbc --source-map app.hbc.map"), "\"b\"  b.js");

    folder.succeeds("compile old.js");
    assert_mentions(folder.fails("size old.hbc --source-map app.hbc.map"), "another bytecode file");
    assert_mentions(folder.fails("size app.hbc --source-map metro.map"), "compose it");
    assert_mentions(folder.fails("size app.hbc --source-map app.js"), "not a source map");
}

/// A function or a section in a treemap.
#[derive(Debug, serde::Deserialize)]
struct Leaf {
    group: usize,
    name: String,
    _id: Option<u32>,
    bytes: usize,
    old_bytes: usize,
}

fn leaves(data: &Value) -> Vec<Leaf> {
    serde_json::from_value(data["leaves"].clone()).unwrap()
}

#[test]
fn a_treemap_counts_every_byte_of_both_files_once() {
    let folder = folder();
    for target in Target::ALL {
        folder.succeeds(&format!("compile old.js --target {target} --source-map"));
        folder.succeeds(&format!("compile new.js --target {target} --base old.hbc"));
        let files = ["old.hbc", "new.hbc"].map(|name| folder.read(name));
        let map = String::from_utf8(folder.read("old.hbc.map")).unwrap();
        let [old, new] = files.each_ref().map(|file| Inventory::read(file).unwrap());
        for map in [None, Some(map.as_str())] {
            let json = new.treemap(None).unwrap().since(&old.treemap(map).unwrap()).json("");
            let leaves = leaves(&serde_json::from_str(&json).unwrap());
            assert_eq!(files[0].len(), leaves.iter().map(|it| it.old_bytes).sum::<usize>());
            assert_eq!(files[1].len(), leaves.iter().map(|it| it.bytes).sum::<usize>());
            let is_in = |name| {
                let leaf = leaves.iter().find(|leaf| leaf.name == name).unwrap();
                (leaf.old_bytes > 0, leaf.bytes > 0)
            };
            let expected = [(true, true), (false, true), (true, false)];
            assert_eq!(expected, ["kept", "gained", "dropped"].map(is_in));
        }
    }
}

#[test]
fn a_module_belongs_to_its_file_and_not_to_its_wrapper() {
    let folder = Folder::with_app();
    folder.write("app.js", "__d(function (exports) {\n  exports.answer = print(42);\n});");
    let metro = json!({ "version": 3, "sources": ["a.js"], "names": [], "mappings": ";AAAA" });
    folder.write("metro.map", metro.to_string());
    folder.succeeds("-emit-binary -output-source-map -source-map metro.map -out app.hbc app.js");
    let sizes = report(&folder, "size app.hbc --source-map app.hbc.map");
    assert_eq!(["(top level)", "a.js"], *sorted(&sizes["sources"], "/name"));
}

#[test]
fn size_writes_a_treemap_or_nothing() {
    let folder = Folder::with_app();
    folder.write("app.js", "function a() { return 1; }\nfunction b() { return 2; }");
    let sources = ["/ci/src/</script>.js", "/ci/node_modules/@scope/pkg/lib/b.js"];
    let metro = json!({ "version": 3, "sources": sources, "names": [], "mappings": "AAAA;ACAA" });
    folder.write("metro.map", metro.to_string());
    folder.succeeds("-emit-binary -output-source-map -source-map metro.map -out app.hbc app.js");

    folder.succeeds("size app.hbc --source-map app.hbc.map --html size.html");
    let html = String::from_utf8(folder.read("size.html")).unwrap();
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    let data: Value = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
    let group_of =
        |name| &data["groups"][leaves(&data).iter().find(|leaf| leaf.name == name).unwrap().group];
    assert_eq!(&json!(["(app)", "src/</script>.js"]), group_of("a"));
    assert_eq!(&json!(["@scope/pkg", "lib/b.js"]), group_of("b"));

    assert_mentions(
        folder.fails("size app.hbc --source-map metro.map --html size.html"),
        "compose",
    );
    assert_eq!(html.as_bytes(), folder.read("size.html"));
    assert_mentions(folder.fails("size app.hbc --html app.hbc"), "overwrite");
    assert_mentions(
        folder.fails("size app.hbc --source-map app.hbc.map --html app.hbc.map"),
        "overwrite",
    );
}

#[test]
fn names_the_file_that_is_not_bytecode() {
    let folder = folder();
    folder.succeeds("compile old.js");
    assert_mentions(folder.fails("diff old.hbc new.js"), "new.js: not a Hermes bytecode file");
    assert_mentions(folder.fails("size old.js"), "old.js: not a Hermes bytecode file");
}

#[test]
fn a_tiny_file_may_stand_for_huge_arrays() {
    let folder = Folder::with_app();
    folder.write("nulls.js", format!("print([{}].length);", "null,".repeat(60_000)).repeat(4));
    folder.succeeds("compile nulls.js");
    folder.succeeds("compile nulls.js --base nulls.hbc");
    assert_eq!(report(&folder, "size nulls.hbc")["function_count"], 1);
    assert_mentions(String::from_utf8(folder.succeeds("disasm nulls.hbc")).unwrap(), "60000");
    assert_mentions(String::from_utf8(folder.succeeds("strings nulls.hbc")).unwrap(), "print");
}

#[test]
fn sees_the_cases_of_a_switch_on_strings() {
    let folder = Folder::with_app();
    let script = |last: &str| {
        let cases: String = (0..20).map(|n| format!("case 'case {n}': return f({n});")).collect();
        format!("function pick(a, f) {{ switch (a) {{ {cases} case '{last}': return f(); }} }}")
    };
    folder.write("old.js", script("before"));
    folder.write("new.js", script("latter"));
    for target in Target::ALL {
        folder.succeeds(&format!("compile old.js --target {target}"));
        folder.succeeds(&format!("compile new.js --target {target} --base old.hbc"));
        let diff = report(&folder, "diff old.hbc new.hbc");
        assert_eq!(["latter"], *sorted(&diff["strings"]["added"], ""));
        assert_eq!(["before"], *sorted(&diff["strings"]["removed"], ""));
        assert_eq!(["pick"], *sorted(&diff["functions"]["changed"], "/new/name"));
    }
}
