//! Splitting a stretch at its functions gives the same program as the long way.

use pretty_assertions::assert_eq;

use super::{
    super::{lowering::LoweredNest, stretch::Stretch, *},
    generator, program_count, samples,
};
use crate::{Target, frontend::syntax::Skipping};

/// Splits the script from each of these offsets on, and counts the times that it could.
fn count_splits(text: &str, target: Target, offsets: impl Iterator<Item = usize>) -> usize {
    let (options, interner) = (Options { target, ..Options::default() }, Interner::default());
    let (regexes, data) = (&Default::default(), &Default::default());
    let compiler = Compiler { text, options: &options, interner: &interner, regexes, data };
    let program = |lowered: LoweredNest| {
        let compiled = compiler.optimize(lowered).unwrap();
        let mut warnings: Vec<_> = compiled.warnings.iter().map(|it| it.offset).collect();
        warnings.sort();
        let program = link(vec![compiled], compiler).unwrap();
        let functions: Vec<_> = program.functions.iter().map(|it| format!("{it:?}")).collect();
        (functions, warnings, program.static_builtins)
    };
    syntax::with_parser_stack(|| {
        let whole = Stretch::all_of(text, stretch::opening_directives(text, Default::default()));
        let long_way = whole.parse(Skipping::Nothing).and_then(|it| compiler.lower(whole, it));
        let expected = long_way.ok().map(program);
        let mut count = 0;
        for offset in offsets {
            let skipping = Skipping::From(offset as u32);
            // Either parser may come first, so they take turns.
            let by_shortcut = whole
                .parse_by_shortcut(skipping, compiler.data)
                .filter(|_| text.len().is_multiple_of(2));
            let Some(parsed) = by_shortcut.or_else(|| whole.parse(skipping).ok()) else { continue };
            let has_skipped = !parsed.skipped.is_empty();
            if let Some(lowered) = compiler.lower_split(whole, parsed) {
                assert_eq!(expected, Some(program(lowered)), "from {offset} in {text}");
                count += usize::from(has_skipped);
            }
        }
        count
    })
}

/// A function that opens before the offset stays, and so has detached functions inside it.
fn offsets(text: &str, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |nth| nth * text.len() / (2 * count))
}

#[test]
fn generated_programs_are_the_same_when_split() {
    let count = program_count();
    let mut splits = 0;
    for (seed, &target) in (0..count).zip(Target::ALL.iter().cycle()) {
        let programs = [generator::Program::new(seed), generator::Program::at_top_level(seed)];
        let text = generator::script(&programs);
        splits += count_splits(&text, target, offsets(&text, 4));
    }
    assert!(splits > 2 * count as usize, "only {splits} were split");
}

#[test]
fn samples_are_the_same_when_split() {
    let (mut scripts, mut splits) = (0, 0);
    for sample in samples() {
        let text = format!("(function () {{\n{sample}\n}})()");
        for target in [Target::Hbc89, Target::Hbc99] {
            splits += count_splits(&text, target, [20].into_iter());
            scripts += 1;
        }
    }
    assert!(splits > scripts * 2 / 3, "only {splits} of {scripts} were split");
}

#[test]
fn what_a_function_needs_from_outside_never_changes_the_result() {
    for (body, is_split) in [
        ("g(function () { return late }); const late = 1; function f() { return late } f()", true),
        ("f(); let late = 1; function f() { return h() } function h() { late++ }", true),
        ("var v; g(function () { v = 1; return `${v}${a}${v}${a}` }); return v + g(v = 2)", true),
        ("const c = 1; g(function n() { c = 2; n = 3; return `${c}${n}${c}${c}` })", true),
        (
            "g(() => { return this.a }, () => { return arguments }, () => { return new.target })",
            true,
        ),
        (
            "class A extends g(a) { #p; constructor() { super() } m() { return super.m(this.#p) } }",
            true,
        ),
        ("with (a) g(function () { return a + b }); g(async function () { return a })", true),
        ("g(function (b = function () { return a }) { return b() + undefined })", true),
        (
            "var undefined, Symbol; g(function () { class B { static [Symbol.a]() { undefined } } })",
            true,
        ),
        (
            "g(function () { 'use strict'; return a }, function () { 'show source'; return a })",
            true,
        ),
        ("g(function () { 'use static builtin'; return Math.abs(a) })", true),
        ("g(async function () { g(function () { return a }) })", true),
        ("for (let i = 0; i < 2; i++) g(function () { return i + a })", true),
        ("g($SHBuiltin.moduleFactory(1, function (global, load) { return load(2) + a }))", true),
        // Only swc reads an escape in a name.
        (r"g(async function* () { yield await \u0061 }, async () => { await \u0061 })", true),
        (r"g(class extends a { #p; constructor() { super(\u0061, super.m, this.#p) } })", true),
        (r"g(function* () { \u0061; await a })", false),
        (r"g(async function () { \u0061; yield a })", false),
        (r"g(async function () { super.m(\u0061) })", false),
        (r"g({ m() { super(\u0061) } })", false),
        (r"g(class { constructor() { \u0061 = 010 } })", false),
        ("g(function () { return a }); a = 2; return arguments[0]", false),
        ("(function () { return late })(); const late = 1", false),
        ("g(function () { let twice; let twice })", false),
        ("g(function () { 'use strict'; with (a); })", false),
    ] {
        let text = format!("g(function (a) {{ {body} }})");
        for &target in Target::ALL {
            assert_eq!(is_split, count_splits(&text, target, [16].into_iter()) == 1, "{body}");
        }
    }
}
