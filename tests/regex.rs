//! Regex literals on the real VMs: tables of right answers, and random patterns against Node.
//! `REGEX_PATTERNS` sets how many random patterns to try, and `REGEX_SEED` the first one's seed.

mod support;

use std::{env, fmt::Write};

use fastrand::Rng;
use minihbc::{DiagnosticKind, Error, Target};
use pretty_assertions::assert_eq;

/// Shows a match as its index and groups, in ASCII.
const PRELUDE: &str = r#"
function show(regex, subject) {
  regex.lastIndex = 0;
  var match = regex.exec(subject);
  if (!match) return "null";
  var groups = match.map(function (group) { return group === undefined ? "-" : escape(group); });
  return match.index + ":" + groups.join(",");
}
"#;

/// Each row is a literal, the inside of a JavaScript string, and what `show` gives for them.
#[track_caller]
fn check_matches(rows: &[(&str, &str, &str)]) {
    let (mut source, mut expected) = (PRELUDE.to_owned(), String::new());
    for (row, (literal, subject, result)) in rows.iter().enumerate() {
        writeln!(source, "print({row}, show({literal}, '{subject}'));").unwrap();
        writeln!(expected, "{row} {result}").unwrap();
    }
    support::check(&source, &expected);
}

#[test]
fn characters_classes_and_groups() {
    check_matches(&[
        (r"/abc/", "xabc", "1:abc"),
        (r"/[^\W\d]+/", "1a_b2", "1:a_b"),
        (r"/[]|[^]/", r"\n", "0:%0A"),
        (r"/a.c/s", r"a\nc", "0:a%0Ac"),
        (r"/^b$/m", r"a\nb\nc", "2:b"),
        (r"/b/y", "ab", "null"),
        (r"/(?:.|\n)+/", r"a\nb\r", "0:a%0Ab"),
        (r"/(a)|(b)/", "b", "0:b,-,b"),
        (r"/(a|ab\1)c/", "abc", "0:abc,ab"),
        (r"/(?<=^ab(c+))d/", "abccd", "4:d,cc"),
        (r"/(?<=\1(a))b/", "ab aab", "5:b,a"),
        (r"/(?<!a|^)b/", "babcb", "4:b"),
    ]);
    let long = "ab".repeat(300);
    check_matches(&[(&format!("/{long}(?<={long})/"), &long, &format!("0:{long}"))]);
}

#[test]
fn a_few_letters_at_the_start_match_in_either_case() {
    check_matches(&[
        (r"/^[jfm]/i", "May", "0:M"),
        (r"/^([аяk1])[ab]??c/i", "ЯBc", "0:%u042FBc,%u042F"),
        (r"/^[sk]/i", "ſ", "null"),
        (r"/^[sk]/iu", "ſ", "0:%u017F"),
        (r"/^(?-i:[acE])/i", "C", "null"),
        (r"/^[µa]/i", "Μ", "0:%u039C"),
    ]);
}

#[test]
fn alternatives_with_shared_characters_keep_their_priority() {
    check_matches(&[
        (r"/ab|c|abc/", "abc", "0:ab"),
        (r"/^(?:ab|c|abc)$/", "abc", "0:abc"),
        (r"/ax|a.|ab(c)/", "abc", "0:ab,-"),
        (r"/ax|.b(c)|ab/", "abc", "0:abc,c"),
        (r"/ax||ab/", "ab", "0:"),
        (r"/ax|(?i:A)|ab/", "ab", "0:a"),
        (r"/Ax|(?i:a)b|Abc/", "Abc", "0:Ab"),
        (r"/^(sunday|day|monday|sun)/i", "MonDay", "0:MonDay,MonDay"),
        (r"/^(sunday|day|monday|sun)/i", "sunda", "0:sun,sun"),
        (r"/(?<=(bc|x|abc))d/", "abcd", "3:d,bc"),
        (r"/(?<=(abcx|abcy))d/", "abcyd", "4:d,abcy"),
        (r"/a\u{1F641}|ab/u", "aA ab", "3:ab"),
        (r"/(?!a|bc)(x|yz|.)/", "bcyz", "1:c,c"),
    ]);
}

#[test]
fn a_leading_anchor_holds_at_any_last_index() {
    support::check(
        "for (var regex of [/^a?b/g, /^a?b/y, /^/g]) { regex.lastIndex = 1; print(regex.test('bb')); }
         print('bb'.replace(/^b/g, '-'), 'aba'.split(/^a/).length, 'b\\nb'.replace(/^b/gm, '-').length);",
        "false\nfalse\nfalse\n-b 2 3\n",
    );
}

#[test]
fn annex_b_syntax() {
    check_matches(&[
        (r"/a{,1}]/", "a{,1}]", "0:a%7B%2C1%7D%5D"),
        (r"/\101\8\k\p{L}/", "A8kp{L}", "0:A8kp%7BL%7D"),
        (r"/\c[\c1]/", r"\\c\x11", "0:%5Cc%11"),
        (r"/[\d-x]+/", "1-x", "0:1-x"),
        (r"/(?=(a))*a/", "a", "0:a,-"),
    ]);
}

#[test]
fn loops() {
    check_matches(&[
        (r"/(?:ab)+c/", "c ababc", "2:ababc"),
        (r"/(ab)??(ab)?/", "ab", "0:ab,-,ab"),
        (r"/(?:(a)|b)*/", "ab", "0:ab,-"),
        (r"/(a*)*/", "b", "0:,-"),
        (r"/(a){0}b{2,99999999999}/", "abbb", "1:bbb,-"),
        // The VM's own compiler gets each of these wrong.
        (r"/^(?:(?:a|ab){2})+$/", "aab", "0:aab"),
        (r"/^(?:(a|ab)+c?)+$/", "ab", "0:ab,ab"),
        (r"/(?:a|)*?b/", "a", "null"),
        (r"/(a|){1,2}?b/", "aaab", "1:aab,a"),
    ]);
}

#[test]
fn surrogates() {
    check_matches(&[
        (r"/^.$/u", "😀", "0:%uD83D%uDE00"),
        (r"/^.$/", "😀", "null"),
        (r"/\ud83d/u", "😀", "null"),
        (r"/\ud83d/", "😀", "0:%uD83D"),
        (r"/(.)\1/u", r"\ud83d😀", "null"),
        (r"/(?<=\1(.))x/u", r"😀\ude00x", "null"),
        // U+1F641 ends in the byte of "A".
        (r"/x|\u{1F641}+|(?:\u{1F641})?y/u", "Ay", "1:y"),
    ]);
}

#[test]
fn case_folding() {
    check_matches(&[
        (r"/a-b[c-e]/i", "A-BD", "0:A-BD"),
        (r"/s|[k]/i", r"\u017f\u212a", "null"),
        (r"/s[k]\w/iu", r"\u017f\u212a\u017f", "0:%u017F%u212A%u017F"),
        (r"/\W/iu", r"\u017fSk", "null"),
        (r"/a\b/iu", r"a\u017f a", "3:a"),
        (r"/\u212a\B/iu", r"k \u212aa", "2:%u212A"),
        (r"/σ+/i", "ςΣσ", "0:%u03C2%u03A3%u03C3"),
        (r"/ß/i", "ẞ", "null"),
        (r"/ß/iu", "ẞ", "0:%u1E9E"),
        (r"/\u{10400}/iu", r"\u{10428}", "0:%uD801%uDC28"),
        // Newer than the tables of most VMs.
        (r"/\u019b/i", r"\ua7dc", "0:%uA7DC"),
    ]);
}

#[test]
fn property_escapes() {
    check_matches(&[
        (r"/\p{Lu}\P{L}/u", "aÉ1", "1:%C91"),
        (r"/[\p{sc=Greek}\p{WSpace}]+/u", "aα β", "1:%u03B1%20%u03B2"),
        (r"/é\p{Script_Extensions=Sidetic}/u", r"é\u{10940}", "0:%E9%uD802%uDD40"),
        (r"/\P{Lu}/iu", "A", "0:A"),
        (r"/\P{Lu}/iv", "A", "null"),
    ]);
}

#[test]
fn set_operations_and_strings() {
    check_matches(&[
        (r"/[\w--[a-c]]+/v", "abdec", "2:de"),
        (r"/[\p{L}&&\p{ASCII}]+/v", "éab", "1:ab"),
        (r"/[^[a-z]--K]/iv", "aK", "1:K"),
        (r"/[a\q{ab|abc|}]/v", "abc", "0:abc"),
        (r"/[\q{ab|cd}--\q{AB}]/iv", "abCD", "2:CD"),
        (r"/(?<=([\q{bc|abc}]))d/v", "abcd", "3:d,abc"),
        (r"/\p{RGI_Emoji}/v", "a👍🏽", "1:%uD83D%uDC4D%uD83C%uDFFD"),
        (r"/\p{Emoji_Keycap_Sequence}/v", r"1 2\ufe0f\u20e3", "2:2%uFE0F%u20E3"),
    ]);
}

#[test]
fn modifiers() {
    check_matches(&[
        (r"/a(?i:b[c])d/", "aBCD aBCd", "5:aBCd"),
        (r"/a(?-i:b\w)/iu", r"ABc Ab\u017f Abc", "8:Abc"),
        (r"/(?s:.)./", r"\n\na", "1:%0Aa"),
        (r"/(?m:^b$)/", r"a\nb\nc", "2:b"),
        (r"/(?-m:^.|.$)/m", r"\nb\nc", "3:c"),
    ]);
}

#[test]
fn flags_names_and_indices() {
    support::check("print(/a/yusmig.flags, /a\\/./.source);", "gimsuy a\\/.\n");
    let source = r#"
        var match = /(x)?(?<b>.)(?<\u0061>\k<b>)/d.exec("zyy");
        print(JSON.stringify([match.groups, match.indices.groups]));"#;
    let expected = r#"[{"b":"y","a":"y"},{"b":[1,2],"a":[2,3]}]"#;
    support::check_on(&Target::ALL[1..], source, &format!("{expected}\n"));
}

#[test]
fn deepest_nesting() {
    let nested = |open: &str, close: &str| open.repeat(1000) + "a" + &close.repeat(1000);
    check_matches(&[
        (&format!("/{}/", nested("(?:b|", ")?")), "a", "0:a"),
        (&format!("/{}/v", nested("[", "]")), "a", "0:a"),
    ]);
}

#[test]
fn a_refusal_points_at_the_literal() {
    let result = minihbc::compile(b"\nx = /a/d;", &support::options(Target::Hbc89, true));
    let Err(Error::Source(problem)) = result else { panic!("the literal was not refused") };
    assert_eq!((DiagnosticKind::Unsupported, 2, 5), (problem.kind, problem.line, problem.column));
}

#[test]
fn random_patterns_match_as_in_node() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let first: u64 = setting("REGEX_SEED", 0);
    let seeds: Vec<u64> = (first..first + setting("REGEX_PATTERNS", 1000)).collect();
    for seeds in seeds.chunks(1000) {
        let lines: Vec<String> = seeds.iter().map(|&seed| Generator::line(seed)).collect();
        let source = PRELUDE.to_owned() + &lines.join("\n");
        let expected = support::node::run(&source).output();
        for vm in support::vm::all() {
            let actual = vm.run(&support::compile_bare(&source, vm.target)).output();
            assert_eq!(lines.len(), actual.lines().count());
            for (line, (expected, actual)) in lines.iter().zip(expected.lines().zip(actual.lines()))
            {
                assert_eq!(expected, actual, "HBC {}: {line}", vm.target);
            }
        }
    }
}

/// Patterns and subjects over one small alphabet, so that matches are common and backtrack a lot.
struct Generator {
    random: Rng,
    groups: u32,
}

impl Generator {
    /// A statement that prints one line.
    fn line(seed: u64) -> String {
        let mut generator = Self { random: Rng::with_seed(seed), groups: 0 };
        let pattern = generator.disjunction(3);
        let pattern =
            if generator.random.u32(..4) == 0 { format!("^(?:{pattern})") } else { pattern };
        let flags = generator.pick("g g g i m s y u iu imsu");
        let subjects: Vec<String> = (0..8).map(|_| generator.subject()).collect();
        // Node tries a `u` pattern between the halves of a pair, which the specification does not.
        let pattern = if flags.contains('u') { format!("^[^]*?(?:{pattern})") } else { pattern };
        format!("print({subjects:?}.map(show.bind(null, /{pattern}/{flags})).join(' ')); // {seed}")
    }

    /// Draws a `u32`, so that a seed means the same on every machine.
    fn pick(&mut self, words: &'static str) -> &'static str {
        let words: Vec<&str> = words.split(' ').collect();
        words[self.random.u32(..words.len() as u32) as usize]
    }

    fn subject(&mut self) -> String {
        let alphabet = self.pick("ab ab abc aAbk1-\n abKſéÉ😀\n");
        let alphabet: Vec<char> = alphabet.chars().collect();
        let length = self.random.u32(..7);
        (0..length).map(|_| alphabet[self.random.u32(..alphabet.len() as u32) as usize]).collect()
    }

    fn disjunction(&mut self, depth: u32) -> String {
        let alternatives = (0..self.random.u32(1..3)).map(|index| {
            let least = u32::from(index == 0 && depth == 3);
            (0..self.random.u32(least..4)).map(|_| self.term(depth)).collect::<String>()
        });
        alternatives.collect::<Vec<_>>().join("|")
    }

    fn term(&mut self, depth: u32) -> String {
        let atom = match self.random.u32(..18) {
            16.. => self.words(),
            0 => return self.pick(r"^ $ $ \b \B").to_owned(),
            1 if depth > 0 => return self.group("(?= (?! (?<= (?<!", depth),
            2..7 if depth > 0 => self.group("( (?:", depth),
            7 if self.groups > 0 => format!(r"\{}", self.random.u32(1..=self.groups)),
            8 | 9 => self
                .pick(r". \d \w \W \s \S [ab] [aké1] [^a] [^\w-] [j-t] [^\0-z] [] [^]")
                .to_owned(),
            10 => self.pick(r"A k S é \n 😀 \u017f \p{Ll}").to_owned(),
            _ => self.pick("a a b b c").to_owned(),
        };
        match self.random.u32(..5) {
            0..3 => atom,
            3 => atom + self.pick("* + ? {2} {0,2} {1,3} {2,}"),
            _ => atom + self.pick("* + ? *? +? ?? {0,2}? {2,3}?"),
        }
    }

    /// Alternatives that often share a start or an ending.
    fn words(&mut self) -> String {
        let words = (0..self.random.u32(2..6))
            .map(|_| self.pick("a b ab ba aa abb aab bab aaba baba cab .b a. a?b éé aéé béé "));
        format!("(?:{})", words.collect::<Vec<_>>().join("|"))
    }

    fn group(&mut self, openers: &'static str, depth: u32) -> String {
        let opener = self.pick(openers);
        self.groups += u32::from(opener == "(");
        format!("{opener}{})", self.disjunction(depth - 1))
    }
}
