//! Programs that cross each width limit of the format print on the real VMs what Node prints.
//! Where it can, a test also reads the file, to show that the limit really was crossed.

mod support;

use std::collections::BTreeSet;

use minihbc::Target;
use support::node;

/// More than fits in 8 bits, and in 16 bits.
const OVER_8_BITS: usize = 300;
const OVER_16_BITS: usize = 66_000;

/// Folds everything that `see` is given into one number, in order.
const CHECKSUM: &str = "var sum = 0;
function see(value) {
  var text = String(value);
  for (var i = 0; i < text.length; i++) sum = (sum * 31 + text.charCodeAt(i)) | 0;
  sum = (sum * 31) | 0;
  return value;
}";

/// An optimised bytecode file.
struct File(Vec<u8>);

impl File {
    // Offsets of header fields that all versions share.
    const FUNCTION_COUNT: usize = 40;
    const STRING_COUNT: usize = 52;
    const OVERFLOW_STRING_COUNT: usize = 56;
    const STRING_STORAGE_SIZE: usize = 60;

    fn header(&self, offset: usize) -> usize {
        u32::from_le_bytes(self.0[offset..offset + 4].try_into().unwrap()) as usize
    }

    /// Every word in the listing, opcodes among them.
    fn words(&self) -> BTreeSet<String> {
        let listing = minihbc::disassemble(&self.0).unwrap();
        let words: BTreeSet<_> = listing.split(|c: char| !c.is_ascii_alphanumeric()).collect();
        words.into_iter().map(Into::into).collect()
    }

    #[track_caller]
    fn assert_uses(&self, opcodes: &[&str]) {
        let words = self.words();
        let missing: Vec<_> = opcodes.iter().filter(|opcode| !words.contains(**opcode)).collect();
        assert!(missing.is_empty(), "the listing has no {missing:?}");
    }
}

fn with_checksum(body: &str) -> String {
    format!("{CHECKSUM}\n{body}\nprint(sum);")
}

/// Checks `body` against Node, optimised and not.
#[track_caller]
fn check(body: &str) -> Vec<File> {
    let source = with_checksum(body);
    support::check(&source, &node::run(&source).output());
    Target::ALL.iter().map(|&target| File(support::compile_bare(&source, target))).collect()
}

/// [`check`] with one build per target, for a program of megabytes.
#[track_caller]
fn check_large(body: &str) -> Vec<File> {
    let source = with_checksum(body);
    let expected = node::run(&source).output();
    let build = |&target: &Target| {
        let bytecode = support::compile(&source, &support::options(target, true));
        if let Some(vm) = support::vm::find(target) {
            assert_eq!(expected, vm.run(&bytecode).output(), "HBC {target}");
        }
        File(bytecode)
    };
    Target::ALL.iter().map(build).collect()
}

/// `count` copies of `text`, in which `#` is the copy's number.
fn numbered(count: usize, text: &str, separator: &str) -> String {
    let copies: Vec<_> = (0..count).map(|n| text.replace('#', &n.to_string())).collect();
    copies.join(separator)
}

/// Nearly every string is read, written and loaded, so IDs 255, 256, 65,535 and 65,536 are too.
#[test]
fn string_ids_of_every_width() {
    let uses = numbered(OVER_16_BITS, "o.k#=o.k#+'k#'", ";");
    let files = check_large(&format!(
        "(function (o) {{ {uses} }})(new Proxy({{}}, {{
           get: (_, key) => key,
           set: (_, key, value) => see(key + value),
         }}));"
    ));
    for file in files {
        assert!(file.header(File::STRING_COUNT) > OVER_16_BITS);
        file.assert_uses(&["GetByIdShort", "GetById", "GetByIdLong"]);
        file.assert_uses(&["LoadConstString", "LoadConstStringLongIndex"]);
    }
}

#[test]
fn literals_with_over_65536_entries() {
    let elements = numbered(OVER_16_BITS, "'s#'", ",");
    let properties = numbered(OVER_16_BITS, "s#:#", ",");
    let files = check_large(&format!(
        "var array = [{elements}, see(1), , 2], object = {{ {properties}, last: see(3) }};
         print(array.length, Object.keys(object).length);
         array.forEach(see);
         for (var key in object) see(key + object[key]);"
    ));
    assert!(files.iter().all(|file| file.header(File::STRING_COUNT) > OVER_16_BITS));
}

/// The filler is used more often than the other names, which so get IDs past 16 bits.
#[test]
fn rare_names_with_long_ids() {
    let filler = numbered(OVER_16_BITS, "o.m#;o.m#;o.m#", ";");
    let uses = "this.z0 = 0;
        var o = { z1: see(1), get z2() { return 2; }, z3() {}, z9: 9 };
        see([z0, o.z1, o.z2, o.z3.name, delete o.z9, typeof z4, /z5/.source, `z6${o}`]);
        var z7 = function z8() {};
        see(z7.name);";
    check_large(&format!("(function (o) {{ {filler} }})({{}});\n{uses}"));
}

#[test]
fn string_lengths_around_255() {
    let strings = |lengths: &[usize]| {
        let texts = lengths.iter().flat_map(|&length| ["a".repeat(length), "é".repeat(length)]);
        texts
            .map(|text| format!("see('{text}'); for (var key in {{ {text}: 1 }}) see(key);"))
            .collect::<String>()
    };
    // A length of 255 is the mark of an overflow entry, so it needs one itself.
    for (lengths, overflows) in [(&[254][..], 0), (&[254, 255, 256], 4)] {
        for file in check(&strings(lengths)) {
            assert_eq!(overflows, file.header(File::OVERFLOW_STRING_COUNT));
        }
    }
}

#[test]
fn storage_offsets_past_23_bits() {
    // The number at both ends keeps the packer from overlapping the strings.
    let strings = numbered(35_000, &format!("'<#{}#>'", "-".repeat(240)), ",");
    let body = format!("[{strings}].forEach(s => see(s.slice(0, 7) + s.length + s.slice(-7)));");
    for file in check_large(&body) {
        assert!(file.header(File::STRING_STORAGE_SIZE) > 1 << 23);
        assert!(file.header(File::OVERFLOW_STRING_COUNT) > 0, "only an offset can overflow here");
    }
}

#[test]
fn lone_surrogates() {
    check(
        r#"see("\ud800"); see("\udfff\ud800"); see("a\udc00b"); see("\ud83d" + "\ude00");
           see(`\ud800${1}\u{dc00}`); see(["\udbff", "\ufffd", "\\ud800"]);
           var object = { "\ud800": 1, "\ud801": 2, "\ufffd": 3 };
           see(Object.keys(object)); see(object["\ud801"]); see(/\ud800/.test("\ud800"));"#,
    );
}

/// Instructions of 3 and 4 bytes together give every distance on both sides of 127.
#[test]
fn short_and_long_jumps() {
    let mut body = String::new();
    for (threes, fours) in (0..4).flat_map(|threes| (22..36).map(move |fours| (threes, fours))) {
        let filler = "x = -x;".repeat(threes) + &"x = x - y;".repeat(fours);
        body += &format!(
            "[0, 1, 2].forEach(function (y) {{
               var x = y + 5, n = 0;
               if (y) {{ {filler} }}
               if (y < 2) {{ {filler} }} else {{ {filler} x++; }}
               do {{ {filler} }} while (n++ < y);
               see(x);
             }});"
        );
    }
    for file in check(&body) {
        let jumps: Vec<_> = file.words().into_iter().filter(|word| word.starts_with('J')).collect();
        let is_in_both_widths = |jump: &String| jumps.contains(&format!("{jump}Long"));
        assert!(jumps.iter().any(is_in_both_widths), "{jumps:?}");
    }
}

#[test]
fn switches_with_many_cases() {
    let numbers = numbered(OVER_8_BITS, "case #: see(#); if (x & 1) break;", "\n");
    let strings = numbered(OVER_8_BITS, "case 's#': return #;", "\n");
    check(&format!(
        "function dense(x) {{ switch (x) {{ {numbers} default: see('none'); }} }}
         function named(x) {{ switch (x) {{ {strings} }} }}
         [-1, -0, 0, 0.5, '1', 255, 256, 299, 300, NaN].forEach(x => see(dense(x), see(named('s' + x))));"
    ));
}

/// Declares many values, runs `middle` while all are live, and then uses each.
fn under_pressure(middle: &str) -> String {
    let values = numbered(OVER_8_BITS, "v# = see(#)", ",");
    let updates = numbered(OVER_8_BITS, "v# += v0 + v299", ";");
    format!("var {values};\n{middle}\n{updates};\nsee([{}]);", numbered(OVER_8_BITS, "v#", ","))
}

#[test]
fn over_256_live_values() {
    let middle = "
        var object = { a: v298, [v297]: v296, m(x) { return this.a + x; } };
        for (var key in object) v295 += key;
        for (var [first, ...rest] of [[v294, v293]]) v292 = first + rest;
        v291 = object.m(v290, v289, v288, v287, v286, v285) + new Number(v284) + `${v283}`;
        switch (v282) { case 281: v1++; case 282: v2++; case 283: v3++; }
        v281 = class extends Array { static f = 1; }.f + Math.max(...[v280, v279]) + arguments[0];";
    for file in check(&format!("(function () {{ {} }})(7);", under_pressure(middle))) {
        file.assert_uses(&["MovLong"]);
    }
}

#[test]
fn over_256_values_live_across_try() {
    let middle = "try { v299 = see(1); v1 = see(2); null.x; v298 = 0; }
                  catch (error) { v297 = error.name; } finally { v296++; }";
    check(&format!("(function () {{ {} }})();", under_pressure(middle)));
}

#[test]
fn over_256_values_live_across_yield_and_await() {
    let generator = under_pressure("v299 += yield v298; try { yield* [v1]; } finally { v2++; }");
    let asynchronous = under_pressure("v299 += await v298;");
    check(&format!(
        "var iterator = (function* () {{ {generator} }})();
         for (var n = 0; n < 3; n++) see(iterator.next(n).value);
         (async function () {{ {asynchronous} print(sum); }})();"
    ));
}

#[test]
fn over_256_temporaries() {
    let nested = numbered(OVER_8_BITS, "(see(#)", " - ") + &")".repeat(OVER_8_BITS);
    check(&format!("see({nested}); see(`{}`);", numbered(OVER_8_BITS, "${see(#)}", "-")));
}

#[test]
fn over_255_arguments_and_parameters() {
    for count in [254, 255, 256, OVER_8_BITS] {
        let (parameters, arguments) = (numbered(count, "p#", ","), numbered(count, "see(#)", ","));
        check(&format!(
            "function F({parameters}) {{ see([{parameters}, arguments.length, typeof this.f, !new.target]); }}
             class Derived extends F {{ constructor() {{ super({arguments}); }} }}
             F({arguments}); ({{ f: F }}).f({arguments}); new F({arguments}); new Derived();
             see(F.length);"
        ));
    }
}

#[test]
fn over_255_captured_variables() {
    let variables = numbered(OVER_8_BITS, "c# = #", ",");
    let (updates, all) = (numbered(OVER_8_BITS, "c# += by", ";"), numbered(OVER_8_BITS, "c#", ","));
    let files = check(&format!(
        "(function () {{ let {variables}; [1, 2].forEach(by => {{ {updates} }}); see([{all}]); }})();"
    ));
    for file in files {
        file.assert_uses(&["LoadFromEnvironmentL", "StoreToEnvironmentL"]);
    }
}

#[test]
fn over_255_nested_environments() {
    let opening = numbered(OVER_8_BITS, "(d# => ", "");
    let all = numbered(OVER_8_BITS, "d#", ",");
    let closing = ")".repeat(OVER_8_BITS);
    check(&format!(
        "var f = {opening}[{all}]{closing};
         for (var n = 0; n < {OVER_8_BITS}; n++) f = f(n);
         see(f);"
    ));
}

#[test]
fn over_65536_functions() {
    let functions = numbered(OVER_16_BITS, "()=>#", ",");
    let files = check_large(&format!(
        "[{functions}, function* () {{ yield 1; }}, async () => print(2), () => new (class {{}})()]
           .forEach(f => {{ var result = f(); see(result.next ? result.next().value : +result); }});"
    ));
    for file in files {
        assert!(file.header(File::FUNCTION_COUNT) > OVER_16_BITS);
        file.assert_uses(&["CreateClosure", "CreateClosureLongIndex"]);
    }
}
