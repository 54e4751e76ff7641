//! Lines and columns, source maps and debug info.

use pretty_assertions::assert_eq;
use serde_json::json;

use super::*;
use crate::Target;
use crate::hbc::tests::Random;
use crate::hbc::tests::sample::{SOURCE, sample};
use crate::hbc::{DebugInfo, write};

/// Maps line 2 of the sample from column 8 on to `a.js`, and line 4 to `é.js`.
const INPUT_MAP: &str = r#"{"version": 3, "sourceRoot": "src", "sources": ["a.js", "é.js"],
    "x_facebook_sources": [null, [{"names": ["f"], "mappings": "AAA"}]], "mappings": ";QASI;;ACUE"}"#;

/// Each segment's address, file, line and column.
fn segments(map: &str) -> Vec<(u32, String, u32, u32)> {
    let map = oxc_sourcemap::SourceMap::from_json_string(map).unwrap();
    let segment = |token: oxc_sourcemap::SourceViewToken| {
        let (file, line, column, _) = token.to_tuple();
        (token.get_dst_col(), file.unwrap().to_owned(), line, column)
    };
    map.get_source_view_tokens().map(segment).collect()
}

#[test]
fn counts_lines_and_columns_as_javascript_does() {
    let pieces = ["a", "abcdefghijklmnopqrstuvwxyz", "é", "€", "’", "😀"];
    let terminators = ["\n", "\r\n", "\r", "\u{2028}", "\u{2029}"];
    let mut random = Random(3);
    let (mut text, mut expected) = (String::new(), Vec::new());
    for line in 0..300 {
        let mut column = 0;
        for _ in 0..=random.below(12) {
            expected.push((text.len() as u32, (line, column)));
            let piece = pieces[random.below(pieces.len())];
            text += piece;
            column += piece.encode_utf16().count() as u32;
        }
        text += terminators[random.below(terminators.len())];
    }
    expected.extend([(text.len() as u32, (300, 0)), (u32::MAX, (300, 0))]);
    let index = LineIndex::new(&text);
    for (offset, position) in expected {
        let LineAndColumn { line, column } = index.line_and_column(offset);
        assert_eq!((line, column), position, "at byte {offset}");
    }
    let LineAndColumn { line, column } = LineIndex::new("").line_and_column(0);
    assert_eq!((line, column), (0, 0));
}

#[test]
fn maps_virtual_addresses_even_of_shared_bodies() {
    let fail = sample(Target::Hbc99).functions.remove(1);
    let map = source_map(&[fail.clone(), fail], &Locator::new(SOURCE, None, None).unwrap());
    let expected = [(0, 0, 14), (8, 1, 8), (12, 1, 2), (14, 0, 14), (22, 1, 8), (26, 1, 2)];
    let expected =
        expected.map(|(address, line, column)| (address, "bundle.js".into(), line, column));
    assert_eq!(segments(&map), expected);
    let map: serde_json::Value = serde_json::from_str(&map).unwrap();
    assert_eq!(map["x_hermes_function_offsets"], json!({"0": [0, 14]}));
}

#[test]
fn maps_through_an_input_map_where_it_has_an_answer() {
    let locator = Locator::new(SOURCE, None, Some(INPUT_MAP)).unwrap();
    let map = source_map(&sample(Target::Hbc99).functions, &locator);
    let places =
        segments(&map).into_iter().map(|(_, file, line, column)| format!("{file}:{line}:{column}"));
    assert_eq!(
        places.collect::<Vec<_>>(),
        ["bundle.js:0:0", "src/é.js:19:6", "bundle.js:0:14", "src/a.js:9:4", "bundle.js:1:2"]
    );
    let map: serde_json::Value = serde_json::from_str(&map).unwrap();
    assert_eq!(map["x_facebook_sources"][1][0]["names"], json!(["f"]));
}

#[test]
fn refuses_a_bad_input_map() {
    let unknown_source = r#"{"version": 3, "sources": [], "mappings": "AAAA"}"#;
    let negative_line = r#"{"version": 3, "sources": ["a"], "mappings": "AADA"}"#;
    for map in ["", "[]", r#"{"version": 3}"#, unknown_source, negative_line] {
        assert!(Locator::new("", None, Some(map)).is_err(), "{map}");
    }
}

#[test]
fn gives_the_same_bytes_on_any_number_of_threads() {
    let locator = Locator::new(SOURCE, None, Some(INPUT_MAP)).unwrap();
    let functions = vec![sample(Target::Hbc99).functions; 100].concat();
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        let debug_info =
            || DebugInfo::new(Target::Hbc99, &functions, &locator.files, |at| locator.position(at));
        pool.install(|| (debug_info(), source_map(&functions, &locator)))
    };
    assert!(on_threads(1) == on_threads(5));
}

/// Each target's VM runs the file whose footer ends this way, and reports the right lines and columns.
#[test]
fn keeps_the_bytes_that_the_vms_accept() {
    let hash = |&target: &Target| {
        let mut module = sample(target);
        let locator = Locator::new(SOURCE, None, None).unwrap();
        module.debug_info = Some(DebugInfo::new(target, &module.functions, &locator.files, |at| {
            locator.position(at)
        }));
        u32::from_be_bytes(*write(&module).unwrap().last_chunk().unwrap())
    };
    assert_eq!(
        Target::ALL.iter().map(hash).collect::<Vec<_>>(),
        [0xa87d_fefb, 0x6ffd_b50d, 0x53a1_5622, 0xc89e_cffc]
    );
}

fn name_of(text: &str, path: Option<&str>) -> String {
    Locator::new(text, path, None).unwrap().files.remove(0)
}

#[test]
fn names_the_script_without_its_folder() {
    for path in ["app.js", "/tmp/build-7/app.js", r"C:\build\app.js", "../a\\b/app.js"] {
        assert_eq!(name_of("", Some(path)), "app.js");
    }
    assert_eq!([None, Some(""), Some("out/")].map(|path| name_of("", path)), ["bundle.js"; 3]);
}

#[test]
fn prefers_the_last_source_url_comment() {
    let comment = "//# sourceURL=http://host/a b.js?dev=1";
    let scripts = [
        "§",
        "f();\r\n§ \r\n//# sourceMappingURL=a.map\n",
        "f(); §",
        "§\u{2028}f('');",
        "//# sourceURL=first.js\n§\n//# sourceURL=\n",
        "§\nf(`\n//# sourceURL=template.js\n`);",
        "`${ { a: `}` }.a §\n}`",
        "x = /[/'`]/; §",
        "if (f(a)) /`/.test(b); §",
        "for await (a of b) /`/.test(a); §",
        "function f() { return /'/; } /\"/.test(b); §",
        "a++ / 2; §",
        "f(a) / b[0] / a.return / 1; §",
        "x = {} / 2;\nf(); §",
        "'it\\'s' /* ' */ §",
        "#!/bin/it's\n<!-- `\nf(); §",
    ];
    for script in scripts {
        let name = name_of(&script.replace('§', comment), Some("app.js"));
        assert_eq!(name, "http://host/a b.js?dev=1", "{script}");
    }
}

#[test]
fn takes_no_other_text_for_that_comment() {
    let scripts = [
        "f('§');",
        "f(\"\\\n§\");",
        "f('\\\n§\\\n');",
        "`\n§\n`",
        "`${a}\\`\n§\n${`b`}`",
        "/*\n§\n*/",
        "// §",
        "/[§]/",
        "f('//# sourceURL=' + name);",
    ];
    for script in scripts {
        let name = name_of(&script.replace('§', "//# sourceURL=no.js"), Some("app.js"));
        assert_eq!(name, "app.js", "{script}");
    }
}
