//! Forms that have a short lowering, and forms whose code must grow no faster than their source.

use minihbc::{Locations, Target};

use crate::support;

/// Without passes, so that it shows what lowering itself chose.
fn lowered(source: &str, target: Target) -> Vec<u8> {
    let mut options = support::options(target, false);
    options.locations = Locations::Omitted;
    support::compile(source, &options)
}

fn count(opcode: &str, source: &str, target: Target) -> usize {
    let listing = minihbc::disassemble(&lowered(source, target)).unwrap();
    listing.split_whitespace().filter(|word| word.starts_with(opcode)).count()
}

#[test]
fn fields_need_no_function() {
    let base = "class A { x = 1; y = f(); z; }";
    assert_eq!(1, count("NewObjectWithBufferAndParent", base, Target::Hbc99));
    assert_eq!(0, count("DefineOwnById", base, Target::Hbc99));
    let derived =
        "class A extends B { x = 1; } class C extends B { x = 1; constructor() { super(); } }";
    assert_eq!(0, count("CreateClosure", derived, Target::Hbc99));
}

#[test]
fn a_known_name_is_an_operand() {
    assert_eq!(1, count("GetByIdWithReceiver", "({ m() { return super.x; } })", Target::Hbc98));
    assert_eq!(1, count("DelById", "delete a.b", Target::Hbc96));
}

#[test]
fn nothing_is_tested_twice_or_for_nothing() {
    let tests =
        |source| count("JmpTrue", source, Target::Hbc99) + count("JmpFalse", source, Target::Hbc99);
    assert_eq!(2, tests("x = a && b || c"));
    assert_eq!(0, tests("while (true) { if (!1) f(); if (!0) break; }"));
}

#[test]
fn a_var_that_is_set_before_any_call_is_a_constant() {
    let source = "function m() { var N = 5; function f() { return N; } return f; }";
    let listing = minihbc::disassemble(&support::compile_bare(source, Target::Hbc99)).unwrap();
    assert!(!listing.contains("LoadFromEnvironment"), "{listing}");
}

#[test]
fn tied_parameters_and_deletes_do_not_multiply() {
    let size = |count: usize| {
        let names: Vec<_> = (0..count).map(|n| format!("p{n}")).collect();
        let (names, deletes) = (names.join(","), "delete arguments[i++];".repeat(count));
        lowered(&format!("function f({names}) {{ {deletes} return [{names}]; }}"), Target::Hbc99)
            .len()
    };
    assert!(size(200) < 15 * size(20));
}

#[test]
fn jumps_find_their_labels_at_any_depth() {
    let chain: String = (0..300).map(|n| format!("chain{n}: ")).collect();
    let blocks: String = (0..300).map(|n| format!("block{n}: {{ ")).collect();
    let source = format!(
        "{chain}for (const n of [0, 1, 2]) {{
           {blocks}
           try {{ if (n == 0) continue chain7; if (n == 1) break block0; break chain299; }}
           finally {{ print(n); }}
           {}
           block0: {{ print('after'); break block0; }}
         }}",
        "}".repeat(300)
    );
    support::check(&source, "0\n1\nafter\n2\n");
}

#[test]
fn a_short_array_with_computed_elements_is_filled_where_that_is_quicker() {
    let buffers = |source, target| count("NewArrayWithBuffer", source, target);
    assert_eq!(0, buffers("x = [a, 2, 3]", Target::Hbc99));
    assert_eq!(1, buffers("x = [a, 2, 3]", Target::Hbc96));
    assert_eq!(1, buffers("x = [1, 2, 3]", Target::Hbc99));
    assert_eq!(1, buffers("x = [a, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]", Target::Hbc99));
}
