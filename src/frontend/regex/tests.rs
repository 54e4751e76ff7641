//! What needs no VM: the shape of the bytecode, and each refusal. `tests/regex.rs` checks matches.

use pretty_assertions::assert_eq;

use super::compile;
use crate::{DiagnosticKind, Target};

#[track_caller]
fn check_bytes(pattern: &str, flags: &str, expected: &[&[u8]]) {
    assert_eq!(expected.concat(), compile(pattern, flags, Target::Hbc99).unwrap().bytecode);
}

#[track_caller]
fn check_refused(literal: &str, target: Target, kind: DiagnosticKind, words: &str) {
    let (pattern, flags) = literal[1..].rsplit_once('/').unwrap();
    let Err(error) = compile(pattern, flags, target) else { panic!("{literal:.60} compiled") };
    let problem = error.into_problem(0);
    assert_eq!(kind, problem.kind, "{literal:.60}: {}", problem.message);
    assert!(problem.message.contains(words), "{literal:.60}: {}", problem.message);
}

#[test]
fn the_header_holds_groups_flags_and_constraints() {
    let group: &[u8] = &[19, 0, 0, 8, 0xE9, 0, 20, 0, 0];
    check_bytes("^(é)", "gy", &[&[1, 0, 0, 0, 0b10_0010, 0b111], group, &[0]]);
}

#[test]
fn ascii_characters_merge_into_a_run() {
    check_bytes("a-b", "i", &[&[0, 0, 0, 0, 1, 4], &[11, 3], b"A-B", &[0]]);
}

#[test]
fn a_set_takes_its_shortest_form() {
    let header: &[u8] = &[0, 0, 0, 0, 0, 4];
    check_bytes("[a-z_0-9A-Z]", "", &[header, &[17, 0, 0, 0, 0, 0b1000], &[0]]);
    check_bytes("[^a]", "", &[header, &[17, 1, 0, 0, 0, 1], b"a\0\0\0a\0\0\0", &[0]]);
    check_bytes(r"[\s\S]", "", &[header, &[3, 0]]);
}

#[test]
fn a_few_ranges_need_no_class_and_the_likeliest_comes_first() {
    let header: &[u8] = &[0, 0, 0, 0, 0, 4];
    let ranges: &[u8] = b" \0\0\0 \0\0\0\t\0\0\0\n\0\0\0\r\0\0\0\r\0\0\0";
    check_bytes(r"[\t\r\n ]", "", &[header, &[17, 3, 0, 0, 0, 0], ranges, &[0]]);
}

#[test]
fn alternatives_share_their_starts_and_endings() {
    for (written, factored) in [
        ("june|may|july", "ju(?:ne|ly)|may"),
        ("(?<=ad|bd|c)", "(?<=[ab]d|c)"),
        ("monday|x|friday", "(?:mon|fri)day|x"),
        ("q1|q2|q3", "q[1-3]"),
    ] {
        let compiled = |pattern| compile(pattern, "", Target::Hbc99).unwrap().bytecode.len();
        assert!(compiled(written) <= compiled(factored), "{written}");
    }
    let fork: &[u8] = &[15, 14, 0, 0, 0, 4, 4];
    check_bytes(
        "abc|abde",
        "",
        &[&[0, 0, 0, 0, 0, 4], &[10, 2], b"ab", fork, &[7, b'c', 0, 10, 2], b"de", &[0]],
    );
}

#[test]
fn common_loops_need_no_counter() {
    for (pattern, counters) in [(r"\d+?(ab)?(?:cd)*(?:ef)+", 0), ("(ab)+(?:cd){2}", 2)] {
        assert_eq!(counters, compile(pattern, "", Target::Hbc99).unwrap().bytecode[2], "{pattern}");
    }
}

#[test]
fn names_are_decoded_and_numbered_from_one() {
    let regex = compile(r"(?<b>)[(]()(?<=)(?<\u0061>)", "", Target::Hbc96).unwrap();
    let names: Vec<_> = regex.group_names.iter().map(|it| (&*it.name, it.number)).collect();
    assert_eq!([("b", 1), ("a", 3)], names[..]);
}

#[test]
fn only_the_v_flag_warns() {
    let warns = |flags| compile("a", flags, Target::Hbc99).unwrap().warning.is_some();
    assert_eq!((true, false), (warns("v"), warns("dgimsuy")));
}

#[test]
fn bad_patterns_are_syntax_errors() {
    for literal in [
        r"/(/",
        r"/a**/",
        r"/[b-a]/",
        r"/a{2,1}/",
        r"/\1/u",
        r"/(?<=a)*/",
        r"/(?<a>.)\k<b>/",
        r"/(?<a/",
        r"/(?<a>.)(?<a>.)/",
        r"/(?:(?<a>.)|x)(?:y|(?<a>.))/",
        r"/\p{Nope}/u",
        r"/\p{sc=Latf}/u",
        r"/\p{sc=greek}/u",
        r"/\p{ASCII=Y}/u",
        r"/\p{RGI_Emoji}/u",
        r"/[^\q{ab}]/v",
        r"/(?ii:a)/",
        r"/a/uv",
    ] {
        check_refused(literal, Target::Hbc89, DiagnosticKind::Syntax, "invalid regular expression");
    }
}

#[test]
fn what_a_vm_cannot_run_is_refused() {
    for (literal, target, words) in [
        (r"/(?<a>.)/", Target::Hbc89, "named group in a regular expression needs HBC 96"),
        (r"/a/d", Target::Hbc89, "`d` flag in a regular expression needs HBC 96"),
        (r"/(?<a>x)|(?<a>y)/", Target::Hbc99, "a second group named `a`"),
        (r"/(a)(?i:\1)/", Target::Hbc99, "backreference"),
    ] {
        check_refused(literal, target, DiagnosticKind::Unsupported, words);
    }
}

#[test]
fn limits() {
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "a" + &close.repeat(depth);
    assert!(compile(&nested("(?<=(?:b|", ")+c)", 500), "", Target::Hbc99).is_ok());
    assert!(compile(&"()".repeat(65_535), "", Target::Hbc99).is_ok());
    for (pattern, words) in [
        (nested("(", ")", 1001), "levels of nesting"),
        (nested("[", "]", 100_000), "levels of nesting"),
        ("()".repeat(65_536), "capturing groups"),
        ("(?:ab){2}".repeat(65_536), "counted loops"),
        (r"\p{L}".repeat(10_000), "character ranges"),
        (nested("(?:", "|)+?", 40), "at most"),
        ("a{99999999999999999999}".to_owned(), "count"),
        ("a".repeat(5 << 20), "bytes of source"),
    ] {
        check_refused(&format!("/{pattern}/v"), Target::Hbc99, DiagnosticKind::Limit, words);
    }
}
