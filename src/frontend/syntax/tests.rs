//! The parser as the pipeline drives it: what it accepts, what it refuses, and how deep it goes.

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::{limits::*, *};
use crate::{DiagnosticKind, error::Problem};

/// The number of top-level statements.
fn parse(text: &str) -> Result<usize, Problem> {
    check_text(text)?;
    let mut statements = open(text);
    let mut count = 0;
    with_parser_stack(|| {
        while let Some(statement) = statements.next()? {
            dispose(vec![statement]);
            count += 1;
        }
        Ok(count)
    })
}

#[track_caller]
fn accepts(scripts: &[&str]) {
    for script in scripts {
        assert_eq!(parse(script).err(), None, "{script}");
    }
}

#[track_caller]
fn refuses(scripts: &[&str]) {
    for script in scripts {
        assert_eq!(parse(script).map_err(|it| it.kind), Err(DiagnosticKind::Syntax), "{script}");
    }
}

#[test]
fn the_grammar_is_that_of_a_script() {
    accepts(&[
        "",
        "#!/usr/bin/env node",
        "var await = 1; await (2); await: for (await of []) await\nusing",
        "var yield, let, async, of; let\n= yield; for (let in of); async\nfunction f() {}",
        "<!-- comment\na\n--> comment",
        "import('a').then(b)",
        "if (a) function f() {} else function g() {}",
        "a: function f() {}",
        "f()++; for (f() in a);",
    ]);
    refuses(&["await a", "for await (a of b);", "return", "a /* b", "/* a", "'a", "a; }", " #!a"]);
}

#[test]
fn any_directive_of_a_prologue_can_make_code_strict() {
    let is_strict = |text| prologue::opens_strict(text, 0);
    assert!(is_strict("#!a\n'a'\n\"use strict\"\n++b"));
    for sloppy in ["'use\\x20strict'", "a; 'use strict'", "'use strict'\n.a", "('use strict')"] {
        assert!(!is_strict(sloppy), "{sloppy}");
    }
    refuses(&[
        "'use strict'; 010",
        "'use strict'; '\\8'",
        "'\\01'; 'use strict'",
        "'a'; 'use strict'; with (a);",
        "'use strict'; if (a) function f() {}",
        "function f() { '\\01'; 'use strict' }",
        "function f() { 'a'; 'use strict'; return () => [09] }",
        "() => { 'a'\n'use strict'\n010 }",
        "class A { b() { '\\9' } }",
    ]);
    accepts(&[
        "'use strict'; '\\0', '\\\\1', 0, 0.1",
        "function f() { 'use strict' } 010",
        "function f() { 'use strict' } '\\01'",
        "class A {} 010",
        "if (a) { 'use strict'; 010 }",
        "switch (a) { default: 'use strict'; 010 }",
    ]);
}

#[test]
fn misspellings_that_swc_lets_through_are_refused() {
    refuses(&[
        "'\\u00_41'",
        "'\\u{4_1}'",
        "'\\x4_1'",
        "`\\8`",
        "`${a}\\08`",
        "var \\u0069f",
        "var \\u200d",
        "async () => \\u0061wait",
        "({ g\\u0065t a() {} })",
        "class A { \\u0073tatic a() {} }",
        "var \\u{6_1}",
        "/a\u{2028}/",
        "a ? .b",
        "(a\n=> b)",
        "(a.b =>)",
        "for (a; b);",
    ]);
    accepts(&["a`\\8${b}\\u{4_1}`", "a.\\u0069f, { \\u0069f: \\u0061 }"]);
    accepts(&["var g\\u0065t, \\u0061wait, st\\u0061tic"]);
    accepts(&["a ? .5 : b?.c", "for (a = function () { b; }; ; );"]);
}

#[test]
fn only_a_directive_of_a_function_makes_it_strict() {
    accepts(&[
        "function f() { 'use strict'.length; with (a) 010 }",
        "({ f() { 'use strict'\n+ 1; var static } })",
        "function f() { g()\n{ 'use strict'; 010 } }",
        "function f() { do; while (a) { 'use strict'; 010 } }",
        "function f() { a = function () {}\ng()\n{ 'use strict'; 010 } }",
    ]);
    refuses(&[
        "function f()\n{ 'a'; 'use strict'; 010 }",
        "a = { b: { f()\n{ 'a'; 'use strict'; 010 } } }",
        "function f() { 'use strict'\nwith (a); }",
        "class A { f() { 'use strict'.length; 010 } }",
        "'\\ud83d\\u{de00}'; 'use strict'; 010",
    ]);
}

#[test]
fn repairs_let_nothing_invalid_through() {
    refuses(&[
        "for (a = () => {}\n+b;);",
        "(() => {}\n+b)",
        "a = () => {} +b",
        "({ async\nf() {} })",
        "(a, [b] => c)",
        "async((a,),)",
        "async(...a,) => b",
        "'\\ud83d\\u{110000}'",
        "'\\ud83d\\u{41}\n'",
        "`\\ud83d\\u{}`",
        "'use strict'; '\\ud83d\\u{41}\\1'",
    ]);
}

#[test]
fn a_long_else_if_chain_is_cut_into_short_ones() {
    let text = format!("{};", "if (a); else ".repeat(1000));
    let chain = open(&text).next().unwrap().unwrap();
    let (mut rest, mut arms, mut run) = (&chain, 0, 0);
    while !rest.is_empty() {
        if let Some(cut) = rest.as_labeled() {
            (rest, run) = (&cut.body, 0);
        }
        rest = rest.as_if_stmt().unwrap().alt.as_ref().unwrap();
        (arms, run) = (arms + 1, run + 1);
        assert!(run <= 128);
    }
    assert_eq!(arms, 1000);
    dispose(vec![chain]);
}

#[test]
fn jumps_to_deep_labels_are_limited() {
    // swc's search starts again in a function, which keeps this test quick.
    let labels: String = (0..2_500).map(|n| format!("a{n}: ")).collect();
    let jumps = |count| format!("{labels}(() => {{ b: {{ {} }} }});", "break b;".repeat(count));
    assert_eq!(parse(&jumps(21_000).repeat(2)), Ok(2));
    assert_eq!(parse(&jumps(41_000)).unwrap_err().kind, DiagnosticKind::Limit);
}

#[test]
fn raw_template_text_has_plain_line_feeds() {
    let statement = open("`a\r\nb${c}\rd`").next().unwrap().unwrap();
    let template = statement.expect_expr().expr.expect_tpl();
    let raw: Vec<&str> = template.quasis.iter().map(|part| &*part.raw).collect();
    assert_eq!(raw, ["a\nb", "\nd"]);
}

#[test]
fn statements_before_a_problem_come_first() {
    let mut statements = open("a; b c");
    assert!(statements.next().unwrap().is_some());
    assert_eq!(statements.next().unwrap_err().offset, 5);
}

#[test]
fn the_nesting_limit_is_exact() {
    let most = MAX_NESTING as usize;
    for (open, close, levels) in [
        ("[", "]", 1),
        ("(", ")", 1),
        ("{", "}", 1),
        ("!", "", 1),
        ("new ", "", 1),
        ("a=>", "", 1),
        ("a=", "", 1),
        ("a?a:", "", 1),
        ("`${", "}`", 1),
        ("do ", ";while(a)", 1),
        ("a||a&&a|a^a&a==a<a<<a+a*(", ")", 1),
        ("(class{a(){", "}})", 4),
        ("(async function(){", "})", 3),
    ] {
        let nest = |count| format!("{}a{}", open.repeat(count), close.repeat(count));
        // The brackets of a head, such as `while (a)`, are a level of their own.
        assert_eq!(parse(&nest(most / levels - usize::from(open == "do "))), Ok(1), "{open}");
    }
    let too_deep = format!("{}a", "!".repeat(most + 1));
    assert_eq!(parse(&too_deep).unwrap_err().offset, MAX_NESTING);
}

#[test]
fn the_chain_limit_is_exact_and_holds_through_brackets() {
    let most = MAX_CHAIN as usize;
    for link in ["+a", "?.a"] {
        let chain = link.repeat(most);
        assert_eq!(parse(&format!("a{chain}")), Ok(1), "{link}");
        assert_eq!(parse(&format!("(a{chain}){link}")).unwrap_err().kind, DiagnosticKind::Limit);
    }
}

#[test]
fn swc_can_format_and_clone_the_longest_chain_on_its_way_to_an_error() {
    let chain = ".a".repeat(MAX_CHAIN as usize - 1);
    refuses(&[&format!("-a{chain} ** 2"), &format!("(a, a{chain} => a)")]);
}

#[test]
fn length_is_not_depth() {
    let many = |item: &str| item.repeat(MAX_NESTING as usize + 1);
    for statement in
        ["a=b\n", "if(a)return\n", "if(a){}", "a:{}", "do;while(a)", "++a\n", "a=yield\n"]
    {
        assert_eq!(parse(&format!("function*f(){{{}}}", many(statement))), Ok(1), "{statement}");
    }
    for (open, item, close) in [
        ("({", "if:a?b?c:d:e,", "})"),
        ("a", "+-a.if+a**2", ""),
        ("switch(a){", "case a:", "}"),
        ("class A{", "a=1\n", "}"),
        ("`", "${a}", "`"),
    ] {
        assert_eq!(parse(&format!("{open}{}{close}", many(item))), Ok(1), "{item}");
    }
}

#[test]
fn lines_that_the_lexer_skips_by_recursion_are_limited() {
    assert_eq!(parse(&"<!--\n-->\n".repeat(50_000)), Ok(0));
    assert_eq!(parse(&format!("'{}'", "<!-- -->".repeat(60_000))), Ok(1));
    assert_eq!(parse(&"-->\r".repeat(50_001)).unwrap_err().kind, DiagnosticKind::Limit);
}

const FRAGMENTS: &str = "( ) [ ] { } ` ${ , ; : ? . ?. ... => = += ! ++ - * ** / /= < # @ \\ \n ' é a a \
    1 010 1n '\\01' 'use strict' \\u0069f <!-- --> /* */ // if else do while for of in function class \
    extends static get new async await yield let var const case switch try catch import super using";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_tokens_end_in_statements_or_in_a_problem_within_the_text(
        tokens in prop::collection::vec(select(FRAGMENTS.split(' ').collect::<Vec<_>>()), 0..12),
    ) {
        let text = tokens.join(" ");
        if let Err(problem) = parse(&text) {
            prop_assert!(problem.offset as usize <= text.len());
            prop_assert_eq!(problem.locate(&text).excerpt.lines().count(), 2);
        }
    }

    #[test]
    fn every_encoding_decodes_to_the_same_text(text: String) {
        let marked = format!("\u{FEFF}a{text}");
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), &little, &big] {
            prop_assert_eq!(decode(bytes).unwrap(), &marked[3..]);
        }
    }

    #[test]
    fn any_bytes_decode_without_loss_or_are_refused(
        mark in select(vec![&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"]),
        bytes in prop::collection::vec(any::<u8>(), 0..8),
    ) {
        match decode(&[mark, &bytes].concat()) {
            Ok(text) if mark.len() == 2 => prop_assert_eq!(text.encode_utf16().count() * 2, bytes.len()),
            Ok(text) => prop_assert!(mark.is_empty() || text.as_bytes() == bytes),
            Err(error) => prop_assert_eq!(error.kind, DiagnosticKind::Encoding),
        }
    }
}

fn open(text: &str) -> Statements<'_> {
    let strict = with_parser_stack(|| opens_strict(text, 0));
    Statements::new(text, 0, strict, Skipping::Nothing)
}
