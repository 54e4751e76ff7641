//! Valid scripts that swc, left to itself, refuses or misreads.

mod support;

use minihbc::{DiagnosticKind, Error, Options};
use support::check;

#[test]
fn a_surrogate_may_stand_in_or_before_braces() {
    check(
        r#"function tag(parts) { return parts.map(escape) + " " + parts.raw[0]; }
           print(escape("\ud83d\u{de00}"), escape('\ud83d\u{7a}\'\101'), escape("\u{00dc00}\\u{41}"));
           print(escape(Object.keys({ "\ud83d\u{1F600}": 1 })[0]), escape(`\u{0d83d}${1}\ud83d\u{41}`));
           print(tag`\ud83d\u{de00}`, tag`\u{0d83d}${0}\ud83d\u{41}${0}\u{0dc00}`, tag`\ud83d\u{}`);"#,
        r"%uD83D%uDE00 %uD83Dz%27A %uDC00%5Cu%7B41%7D
%uD83D%uD83D%uDE00 %uD83D1%uD83DA
%uD83D%uDE00 \ud83d\u{de00} %uD83D,%uD83DA,%uDC00 \u{0d83d} undefined \ud83d\u{}
",
    );
}

#[test]
fn a_line_break_ends_the_statement_after_an_arrow_body() {
    check(
        "var a = () => {}
         /x/.test('x') && print('regex')
         var b = async () => {}
         +print('plus')
         var c = 0 ? 0 : x => () => {}
         -print('minus')
         class C { field = () => {}
           *method() {} }
         var d = function () {}
         + 1
         print(typeof a, typeof b, typeof c(), typeof new C().method, typeof d)",
        "regex\nplus\nminus\nfunction function function function string\n",
    );
}

#[test]
fn contextual_keywords_are_names() {
    check(
        r"var let = 'outer', using = 0;
          function* g() { yield let; yield let.length; yield
            let
            x = 1 }
          print([...g()], (let => let)(1), (0, let /**/ => let).length, (l\u0065t => \u006cet)(2));
          function async() { return arguments.length; }
          print(async(1, 2,), async(async(...[],),));
          (async () => { await using ? print('wrong') : print('falsy'); })();",
        "outer,5, 1 1 2\n2 1\nfalsy\n",
    );
}

#[test]
fn a_static_block_has_labels_of_its_own() {
    check(
        "a: for (var i of [1, 2]) { (class { static { a: for (;;) break a; print(i); } }); continue a; }",
        "1\n2\n",
    );
}

#[test]
fn a_string_that_is_no_directive_leaves_code_sloppy() {
    check(
        "function member() { 'use strict'.length; with ({ a: 010 }) return a; }
         function block() { member()
           { 'use strict'; return [011, this === undefined]; } }
         print(member(), block());",
        "8 9,false\n",
    );
}

#[test]
fn what_the_repairs_leave_to_the_scope_pass_is_refused_there() {
    let long_chain = format!("{}break;", "if (a); else ".repeat(300));
    for source in [
        "a: { a: ; }",
        "a: { class A { static { break a; } } }",
        "'use strict'; let => 1",
        r"'use strict'; \u006cet",
        r"let \u006cet",
        "function* g() { 'use strict'; yield let }",
        &long_chain,
    ] {
        let Err(Error::Source(error)) = minihbc::compile(source.as_bytes(), &Options::default())
        else {
            panic!("{source:.60} compiled");
        };
        assert_eq!(error.kind, DiagnosticKind::Syntax, "{source:.60}");
    }
}
