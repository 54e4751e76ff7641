//! Large JSON-like literals are read without swc. That must change nothing.

mod support;

use minihbc::{Error, Options, Target};
use pretty_assertions::assert_eq;

const ROW: &str =
    r#"{"n": [-0, 1.5e3, null, [], {}], "s": "é\u00e9\ud800\"]", "7": [[[[[[[[true]]]]]]]]},"#;

fn rows() -> String {
    format!("{ROW}\n").repeat(500)
}

/// Only a literal straight after `=` is read without swc.
fn assert_same_as_with_swc(literal: &str, target: Target) {
    assert_same_within("x = #\nx.y", literal, target);
}

/// The literal takes the place of the `#`.
fn assert_same_within(script: &str, literal: &str, target: Target) {
    let code = |source: String| {
        let mut options = support::options(target, true);
        options.locations = minihbc::Locations::Omitted;
        let file = support::try_compile(source.as_bytes(), &options).ok()?.bytecode;
        // Without the hashes of the source and of the file.
        Some(file[32..file.len() - 20].to_vec())
    };
    let (read, parsed) =
        (code(script.replace('#', literal)), code(script.replace('#', &format!("({literal})"))));
    assert!(read == parsed, "HBC {target}: {}", literal.trim_end_matches([' ', ']']));
}

#[test]
fn the_bytes_are_the_same_as_with_swc() {
    for &target in Target::ALL {
        assert_same_as_with_swc(&format!(r#"{{"rows": [{}], a: 1, a: [2]}}"#, rows()), target);
    }
}

#[test]
fn a_literal_is_not_repeated_with_the_short_code_around_it() {
    for script in ["try { f() } finally { x = # }", "while (x = #) f()"] {
        assert_same_within(script, &format!("[{}]", rows()), Target::Hbc99);
    }
}

#[test]
fn quotes_and_commas_in_a_string_do_not_end_it() {
    let row = r#"',\',",', ",\",',", {a : 1, 'b,' : [ ]},"#;
    assert_same_as_with_swc(&format!("[{}]", row.repeat(1000)), Target::Hbc99);
}

#[test]
fn a_literal_may_be_denser_at_its_end_than_at_its_start() {
    let (sparse, dense) = (format!("[1],{}", " ".repeat(20)), "[2,3],");
    let literal = format!("[{}{}]", sparse.repeat(11_000), dense.repeat(20_000));
    assert_same_as_with_swc(&literal, Target::Hbc99);
}

/// Mostly data. The rest is other JavaScript, or none at all.
fn random_value(random: &mut fastrand::Rng, depth: u32) -> String {
    const PLAIN: &str = r#"0 -0 7 2147483648 0.1 -1.5e-7 1E400 9007199254740993 5e-324 true false null
        "" "a" 'b"' "7" "é😀" "\ud83d\ude00" "\ude00\x41\/\b\f\n\r\t\\\"" '\'' "__proto__""#;
    const OTHER: &str =
        r#"010 1. .5 1n 0x1 1_0 - 1e !0 undefined nul truer a "\0" "\u{41}" "\u12" "\v" 1/**/ ,"#;
    const KEYS: &str = r#"a b a $_1 null "a" '7' "07" "4294967295" "\u0061" "é" """#;
    const OTHER_KEYS: &str = r#"7 1.5 [1] é __proto__ "__\u0070roto__" a\u0062 ...a"#;
    let pick = |random: &mut fastrand::Rng, usual: &str, rare: &str| {
        let words: Vec<_> =
            if random.u8(..60) > 0 { usual } else { rare }.split_whitespace().collect();
        words[random.usize(..words.len())].to_owned()
    };
    let kind = random.u8(..if depth == 0 { 1 } else { 3 });
    if kind == 0 {
        return pick(random, PLAIN, OTHER);
    }
    let mut parts = Vec::new();
    for _ in 0..random.u8(..5) {
        let key = if kind == 1 { pick(random, KEYS, OTHER_KEYS) + ":" } else { String::new() };
        parts.push(key + &random_value(random, depth - 1));
    }
    let inside = parts.join(",\r\n\t") + if !parts.is_empty() && random.bool() { "," } else { "" };
    if kind == 1 { format!("{{{inside}}}") } else { format!("[{inside}]") }
}

#[test]
fn random_literals_give_the_same_bytes_as_with_swc() {
    for (seed, &target) in (0..400).zip(Target::ALL.iter().cycle()) {
        let value = random_value(&mut fastrand::Rng::with_seed(seed), 4);
        assert_same_as_with_swc(&format!("[1, {value}{}]", " ".repeat(16 << 10)), target);
    }
}

#[test]
fn long_arrays_and_repeated_keys_keep_their_meaning() {
    let source = format!(
        "var a = [{}[1], 2], b = {{ k: 1, 3: [], j: a.length }}, c = {{ k: [1], j: 2, k: {{ l: 3 }}, 0: 4{} }};
        print(a.length, a[65535], a[65600], a[65601], b.j, JSON.stringify(c))",
        "7,".repeat(65_600),
        " ".repeat(16 << 10)
    );
    support::check(&source, "65602 7 1 2 65602 {\"0\":4,\"k\":{\"l\":3},\"j\":2}\n");
}

#[test]
fn each_evaluation_gives_fresh_objects() {
    let source = format!("function f() {{ const a = [{}]; return a }}
        const [first, second] = [f(), f()], last = first[499];
        print(first.length, first[0] === second[0], 1 / last.n[0], last.n[2], last.s.length, last[7].flat(9));", rows());
    support::check(&source, "500 false -Infinity null 5 true\n");
}

#[test]
fn literals_keep_their_place_among_other_code() {
    let source = format!(
        "function* f(first) {{
            for (var i = 0; i < 2; i++) try {{
                var a = first ? null : b = [{0}];
                yield a && a.length; first = false
            }} finally {{ c = [{0}[7]] }}
        }}
        var b, c, top = [{0}];
        print([...f(true)], c[500], g());
        function g() {{ return top[499].n[1] }}",
        rows()
    );
    support::check(&source, ",500 7 1500\n");
}

#[test]
fn errors_are_found_at_their_place() {
    for fault in
        [r#"{"a"}"#, "[1:2]", "[1}", "{null}", "[01]", r#"{"__proto__": 1, "__\u0070roto__": 2}"#]
    {
        let source = format!("'use strict'; x = [{}{fault}];", rows());
        let Err(Error::Source(error)) = minihbc::compile(source.as_bytes(), &Options::default())
        else {
            panic!("{fault} was accepted");
        };
        assert_eq!(error.line, 501, "{fault}");
    }
}

#[test]
fn a_long_pattern_is_no_literal() {
    let pattern = format!("[[]],{}", " ".repeat(500)).repeat(80);
    support::check(&format!("var x = [{pattern}] = Array(80).fill(['']); print(x.length)"), "80\n");
}
