//! Whatever compiles by the shortcut compiles by swc too, to the same IR with the same places.

use pretty_assertions::assert_eq;

use super::{
    super::{
        nest::Compiler,
        stretch::{self, Parsed, Stretch},
    },
    generator, program_count, samples,
};
use crate::{
    Options,
    frontend::syntax::{self, Skipping},
    strings::Interner,
};

/// Between them they use every rule of the shortcut. Each token has a space after it.
const SCRIPTS: &[&str] = &[
    "var a = 1 , [ b , , c = 2 , ... d ] = e , { f , g : { h } = i , j = 3 , [ k ] : l , ... m } = n ;",
    "let a ; const b = 0x1F + .5 * 1.5e+3 - 1_000 / 18446744073709552000 % 1. ** 2 ** - 3 ;",
    "a = b ? c : d ?? e , a ||= ( f && g ) ?? h , a >>>= ! ~ + - typeof void delete i . j ;",
    "a << b >> c >>> d < e <= f > g >= h == i != j === k !== l & m ^ n | o && p || q in r instanceof s",
    "a ++ , -- b . c , d [ e , f ] -- , [ a , [ b ] = c , ... d ] = { e } = f ;",
    "a ?. b . c ?. [ d ] ?. ( ... e , ) ( f ) ; ( a ?. b ) ( ) ; new a . b [ c ] ( d ) . e ; new new a",
    r#"'use\x20strict' ; a = 'é' + "\u{1F600}\n" + /[/]\//gi . b + /=/ + `c${ d }\t${ `e` }` + f `\\`"#,
    "a = { b , c : 1 , 'd' : 2 , 3 : 4 , [ e ] : 5 , ... f , get : 6 , async , if ( ) { } , }",
    "a = { get b ( ) { } , set 'b' ( c ) { } , async * [ d ] ( ) { } , async e ( ) { super . f } }",
    "a = b => c , ( ) => { } , ( d , { e } , [ f ] = g , ... h ) => i , async j => await j",
    "a = async ( b , ) => { for await ( c of d ) ( await e ) ** 2 === 0 }",
    "function a ( b , c = 1 , { d } , ... e ) { return arguments , new . target , this }",
    "async function * a ( ) { 'use strict' ; yield ; yield * b ; ( yield c ) + ( await d ) ; return }",
    "class a extends b . c { constructor ( d ) { super ( d ) } ; static e = 1 ; f ; static { this } }",
    "a = class { #b = 1 ; get #c ( ) { return this . #b } static async * d ( ) { } 'e' = a ?. #b }",
    "class a { static ( ) { debugger ; super [ b , c ] ( ) } static static ( ) { debugger } }",
    "if ( a ) b ; else if ( c ) { } else var d ; while ( e ) break ; do continue ; while ( f ) g",
    "a : for ( var b = 0 , c ; b < 1 ; b ++ ) d : { for ( ; ; ) continue a ; break d }",
    "for ( a in b , c ) ; for ( const [ d ] of e ) ; for ( let f in g ) ; for ( of of of ) ;",
    "switch ( a ) { case 1 : let b ; case c , d : break ; default : function e ( ) { } }",
    "try { throw a } catch ( { b } ) { } finally { } try { } catch { } /* c */ null // d",
    "'use strict' ; var async , get , set = true , of = false ; async = ( get , set ) ;",
];

/// Errors that few mutations happen to make.
const NEAR_MISSES: &[&str] = &[
    "-a ** b",
    "async () => await a ** b",
    "a ?? b || c",
    "a && b ?? c",
    "a + b => c",
    "() => {} + 1",
    "(a)\n=> b",
    "(...a, b) => c",
    "(a,)",
    "[...a,] = b",
    "a?.b = c",
    "a?.b`c`",
    "new a?.b()",
    "a++ ++",
    "throw\na",
    "try {}",
    "if (a) class b {}",
    "for (async of a);",
    "for (a in b; ;);",
    "for (let a = 1 of b);",
    "a = { get b(c) {} }",
    "a = { b = 1 }",
];

/// What the mutations add, besides the tokens of the scripts.
const ODD_TOKENS: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\n",
    "\r",
    "\u{2028}",
    "\u{a0}",
    "\0",
    "/*\n*/",
    "/*\u{2029}*/",
    "//\u{2028}",
    "<!--",
    "-->",
    "/*",
    "#!",
    "#",
    "@",
    "\\u0061",
    "é",
    "010",
    "09",
    "1n",
    "1a",
    "0b",
    "'\\01'",
    "'\\u{4_1}'",
    "'\\ud83d\\u{de00}'",
    "'\\\n'",
    "`\r`",
    "`\\u`",
    "'",
    "`",
    "eval",
    "static",
    "package",
    "using",
    "enum",
    "import",
    "with",
    "accessor",
    "__proto__",
    "prototype",
];

/// Tells whether the shortcut was taken.
#[track_caller]
fn compare(text: &str) -> bool {
    let (options, interner) = (Options::default(), Interner::default());
    let (regexes, data) = (&Default::default(), &Default::default());
    let compiler = Compiler { text, options: &options, interner: &interner, regexes, data };
    let whole = Stretch::all_of(text, stretch::opening_directives(text, Default::default()));
    let program = |parsed: Parsed| {
        let last_end = parsed.outcome.last_end;
        let functions = compiler.lower(whole, parsed).ok()?.functions;
        Some((format!("{:?}", functions.nest.functions), functions.warnings, last_end))
    };
    let Some(by_shortcut) =
        whole.parse_by_shortcut(Skipping::Nothing, compiler.data).and_then(program)
    else {
        return false;
    };
    assert_eq!(
        whole.parse(Skipping::Nothing).ok().and_then(program),
        Some(by_shortcut),
        "{text:?}"
    );
    true
}

fn count_taken(texts: impl Iterator<Item = impl AsRef<str>>) -> usize {
    syntax::with_parser_stack(|| texts.filter(|text| compare(text.as_ref())).count())
}

#[test]
fn everyday_syntax_takes_the_shortcut() {
    for script in SCRIPTS {
        assert_eq!(count_taken([script].iter()), 1, "{script}");
    }
}

#[test]
fn near_misses_are_left_to_swc() {
    for script in NEAR_MISSES {
        assert_eq!(count_taken([script].iter()), 0, "{script}");
    }
}

#[track_caller]
fn check_that_most_are_taken(texts: &[String]) {
    let taken = count_taken(texts.iter());
    assert!(taken > texts.len() / 2, "only {taken} of {} took the shortcut", texts.len());
}

#[test]
fn samples_are_the_same() {
    check_that_most_are_taken(&samples());
}

/// Nearly every whole program has some rare syntax, which would leave all of it to swc.
#[test]
fn the_statements_of_generated_programs_are_the_same() {
    let programs: Vec<_> = (0..program_count()).map(generator::Program::new).collect();
    let statements = programs.iter().flat_map(generator::Program::statements);
    let where_most_are_valid = |statement| {
        format!("class C {{ #p; #q; #r; async *m() {{ for (;;) {{ {statement} }} }} }}")
    };
    check_that_most_are_taken(&statements.map(where_most_are_valid).collect::<Vec<_>>());
}

#[test]
fn scripts_with_a_few_tokens_changed_are_the_same_or_left_to_swc() {
    let scripts: Vec<Vec<_>> = SCRIPTS.iter().map(|it| it.split(' ').collect()).collect();
    let vocabulary = scripts.concat();
    let mutant = |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tokens = scripts[random.usize(..scripts.len())].clone();
        for _ in 0..random.usize(1..=3) {
            let start = random.usize(..=tokens.len());
            let end = tokens.len().min(start + random.usize(..3));
            let choices = if random.bool() { &vocabulary } else { ODD_TOKENS };
            let added = random.choice(choices).filter(|_| random.u8(..4) > 0);
            tokens.splice(start..end, added.copied());
        }
        tokens.join(if random.u8(..4) > 0 { " " } else { "\n" })
    };
    let count = 500 * program_count();
    let taken = count_taken((0..count).map(mutant));
    assert!(taken as u64 > count / 50, "only {taken} of {count} took the shortcut");
}

#[test]
fn a_stretch_that_ends_inside_a_statement_runs_on_as_it_does_with_swc() {
    let mut taken = 0;
    for (script, odd) in SCRIPTS.iter().zip(ODD_TOKENS.iter().cycle()) {
        for joint in ["\n", "\n--> a\n+ ", "\n\u{a0}+ ", "\n( a ) , ", &format!("\n{odd} ")] {
            let text = format!("{script}{joint}{script}");
            for end in (1..text.len() as u32).step_by(7) {
                let stretch = Stretch { end, ..Stretch::all_of(&text, Default::default()) };
                let ends = |it: Parsed| (it.outcome.last_end, it.outcome.next_start);
                let by_shortcut = stretch.parse_by_shortcut(Skipping::Nothing, &Default::default());
                // Scoping refuses what only the shortcut accepts.
                if let (Some(short), Ok(long)) = (by_shortcut, stretch.parse(Skipping::Nothing)) {
                    assert_eq!(ends(short), ends(long), "up to {end} in {text:?}");
                    taken += 1;
                }
            }
        }
    }
    assert!(taken > 1000, "only {taken} took the shortcut");
}

#[test]
fn long_names_and_the_end_of_the_text_are_read_whole() {
    let name = "abcdefghijklmnopqrstuvwxyz0123456789_$";
    let script = |length| {
        let (name, spaces) = (&name[..length], " ".repeat(length));
        format!("{name}a.{name}b('{name}');\n{spaces}{name}")
    };
    assert_eq!(count_taken((1..=name.len()).map(script)), name.len());
}

#[test]
fn deep_code_and_long_chains_are_left_to_swc() {
    let nested = |depth: usize| {
        [
            ("(", "a", ")"),
            ("!", "a", ""),
            ("{", "", "}"),
            ("new ", "a", ""),
            ("if (a) b; else ", "c", ""),
        ]
        .map(|(open, inside, close)| open.repeat(depth) + inside + &close.repeat(depth))
    };
    assert_eq!(count_taken(nested(100).iter()), 5);
    assert_eq!(count_taken(nested(128).iter()), 0);
    let chained = |links| {
        [("a", "+a"), ("a", ".a"), ("new a", ".a")]
            .map(|(first, link)| first.to_owned() + &link.repeat(links))
    };
    assert_eq!(count_taken(chained(1000).iter()), 3);
    assert_eq!(count_taken(chained(1100).iter()), 0);
}
