//! Source as people have it: other encodings and line ends, other languages, other kinds of file.

#[path = "support/command.rs"]
mod command;
mod support;

use command::assert_mentions;
use minihbc::{Diagnostic, DiagnosticKind, Error, Options};
use pretty_assertions::assert_eq;

const PROGRAM: &str =
    "// é\nprint('naïve 😀'.length, String.raw`a\nb`.length, `c\nd`.length, 'e\\\nf');\n";

fn compile(source: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    match support::try_compile(source, &Options::default()) {
        Ok(output) => Ok(output.bytecode),
        Err(Error::Source(diagnostic)) => Err(diagnostic),
        Err(other) => panic!("{other}"),
    }
}

/// The header has a hash of the source text, and the footer one of the whole file.
fn without_hashes(source: &[u8]) -> Vec<u8> {
    let bytecode = compile(source).unwrap();
    bytecode[32..bytecode.len() - 20].to_vec()
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn every_way_to_save_a_program_gives_the_same_bytecode() {
    support::check(PROGRAM, "8 3 3 ef\n");
    let marked = format!("\u{FEFF}{PROGRAM}");
    for (way, source) in [
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("CRLF", PROGRAM.replace('\n', "\r\n").into_bytes()),
        ("CR", PROGRAM.replace('\n', "\r").into_bytes()),
        ("a hashbang", marked.replace("// é", "#!/usr/bin/env hermes").into_bytes()),
    ] {
        assert_eq!(without_hashes(&source), without_hashes(PROGRAM.as_bytes()), "{way}");
    }
}

#[test]
fn a_file_without_statements_is_a_program() {
    for source in ["", "\u{FEFF}", "#!hermes", "// nothing"] {
        support::check(source, "");
    }
}

#[test]
fn bytes_that_are_not_text_get_their_place_and_likely_cause() {
    let bytecode = compile(b"").unwrap();
    for (source, place, cause) in [
        (
            &b"a;\nb('caf\xE9');"[..],
            (2, 7),
            "byte 0xE9 is not valid UTF-8: the file is likely Windows-1252",
        ),
        (b"\xEF\xBB\xBF'\xC3\xA9\xE9'", (1, 3), "mixes UTF-8"),
        (b"'\xF0\x9F\x98", (1, 2), "cut short"),
        (b"\xFF\xFEa\0\n\0\x00\xD8b\0", (2, 1), "half of a surrogate pair"),
        (b"\xFE\xFF\0a\0", (1, 2), "ends inside a character"),
        (b"\xFF\xFE\0\0a\0\0\0", (1, 1), "UTF-32"),
        (&utf16("print(1)", u16::to_le_bytes), (1, 1), "UTF-16 without a byte-order mark"),
        (b"\x1F\x8B\x08\0", (1, 1), "compressed"),
        (&bytecode, (1, 1), "Hermes bytecode"),
    ] {
        let error = compile(source).unwrap_err();
        assert_mentions(&error.message, cause);
        assert_eq!((error.kind, (error.line, error.column)), (DiagnosticKind::Encoding, place));
    }
}

#[test]
fn other_languages_are_named() {
    for (source, cause) in [
        ("const a = <View style={b}>text</View>;", "JSX"),
        ("function A() { return (\n<></>\n); }", "JSX"),
        ("function f(a: number) {}", "TypeScript"),
        ("function f(a?: number) {}", "TypeScript"),
        ("function f<T>(a) {}", "TypeScript"),
        ("const f = (a): void => {};", "TypeScript"),
        ("const f = (a?: number) => {};", "TypeScript"),
        ("const a: string = '';", "TypeScript"),
        ("const { a }: B = c;", "TypeScript"),
        ("let a: string;", "TypeScript"),
        ("class A { private b = 1 }", "TypeScript"),
        ("class A { b: number }", "TypeScript"),
        ("interface A {}", "TypeScript"),
        ("type A = string;", "TypeScript"),
        ("enum A { B }", "TypeScript"),
        ("f(a as B, c!.d);", "TypeScript"),
        ("// @flow\nfunction f(a: ?string) {}", "like Flow"),
        ("@observable class A {}", "decorator"),
        ("import a from 'a';", "bundle"),
        ("export default 1;", "bundle"),
        ("import.meta.url", "bundle"),
        ("await fetch(a);", "async function"),
    ] {
        assert_mentions(format!("{source} {}", compile(source.as_bytes()).unwrap_err()), cause);
    }
}

#[test]
fn an_ordinary_mistake_is_not_blamed_on_another_language() {
    for source in ["a = b c", "if (a < ) b", "f(a,, b)", "({ a: : b })"] {
        let message = compile(source.as_bytes()).unwrap_err().message;
        assert!(!message.contains("looks like"), "{source}: {message}");
    }
}
