//! Large JSON literals are parsed piece by piece. That must change nothing.

mod support;

use minihbc::{Error, Options, Target};
use pretty_assertions::assert_eq;

const ROW: &str =
    r#"{"n": [-0, 1.5e3, null, [], {}], "s": "é\u00e9\ud800\"]", "7": [[[[[[[[true]]]]]]]]},"#;

fn rows() -> String {
    format!("{ROW}\n").repeat(500)
}

#[test]
fn the_code_is_the_same_as_when_parsed_whole() {
    let literal = format!(r#"{{"rows": [{}], "odd": [[1, , 2], {{[1]: {{}}}}], [2]: 3}}"#, rows());
    for &target in Target::ALL {
        let listing =
            |source: String| minihbc::disassemble(&support::compile_bare(&source, target)).unwrap();
        // Only a literal straight after `=` is parsed in pieces.
        assert!(
            listing(format!("x = {literal}\nx.y")) == listing(format!("x = ({literal})\nx.y")),
            "HBC {target}"
        );
    }
}

#[test]
fn each_evaluation_gives_fresh_objects() {
    let source = format!("function f() {{ const a = [{}]; return a }}
        const [first, second] = [f(), f()], last = first[499];
        print(first.length, first[0] === second[0], 1 / last.n[0], last.n[2], last.s.length, last[7].flat(9));", rows());
    support::check(&source, "500 false -Infinity null 5 true\n");
}

#[test]
fn pieces_keep_their_place_among_other_code() {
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
