use super::{Bench, assert_code};
use crate::{
    Target,
    opt::{jumps, switches},
};

/// Also drops the tests that a table leaves unreachable.
#[track_caller]
fn check(before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    let mut function = bench.read(before);
    bench.apply(&switches::PASS, &mut function);
    assert_code(&bench.run(&jumps::UNREACHABLE, function), after);
}

#[test]
fn a_row_of_integers_becomes_a_table_in_which_the_first_duplicate_wins() {
    let before = "
          r0 = Param 1
          r1 = Const 3
          JumpIfStrictEqual r0, r1, L1
          r2 = Const 4
          JumpIfStrictEqual r0, r2, L0
          r3 = Const 6
          JumpIfStrictEqual r0, r3, L1
          r4 = Const 3
          JumpIfStrictEqual r0, r4, L0
          r5 = Const 7
          JumpIfStrictEqual r0, r5, L1
          r6 = Const 8
          JumpIfStrictEqual r0, r6, L0
          Throw r0
        L0:
          Return r0
        L1:
          Return r0
    ";
    let after = "
          r0 = Param 1
          r1 = Const 3
          Switch r0, 0 [3: L1, 4: L0, 5: L2, 6: L1, 7: L1, 8: L0, else L2]
        L2:
          Throw r0
        L0:
          Return r0
        L1:
          Return r0
    ";
    check(before, after);
}

#[test]
fn a_row_of_strings_becomes_a_table() {
    let before = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          JumpIfStrictEqual r0, r1, L1
          r2 = Const LiteralString("b")
          JumpIfStrictEqual r0, r2, L0
          r3 = Const LiteralString("c")
          JumpIfStrictEqual r0, r3, L1
          r4 = Const LiteralString("d")
          JumpIfStrictEqual r0, r4, L0
          r5 = Const LiteralString("e")
          JumpIfStrictEqual r0, r5, L1
          r6 = Const LiteralString("f")
          JumpIfStrictEqual r0, r6, L0
          Throw r0
        L0:
          Return r0
        L1:
          Return r0
    "#;
    let after = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          Switch r0, 0 ["a": L1, "b": L0, "c": L1, "d": L0, "e": L1, "f": L0, else L2]
        L2:
          Throw r0
        L0:
          Return r0
        L1:
          Return r0
    "#;
    check(before, after);
}

#[test]
fn a_test_of_another_value_ends_a_row() {
    let code = "
          r0 = Param 1
          r6 = Param 2
          r1 = Const 1
          JumpIfStrictEqual r0, r1, L1
          r2 = Const 2
          JumpIfStrictEqual r0, r2, L0
          r3 = Const 3
          JumpIfStrictEqual r6, r3, L1
          r4 = Const 4
          JumpIfStrictEqual r0, r4, L0
          r5 = Const 5
          JumpIfStrictEqual r0, r5, L1
          Throw r0
        L0:
          Return r0
        L1:
          Return r0
    ";
    check(code, code);
}
