use super::{Bench, assert_code};
use crate::{Target, ir::Function, opt::outcomes::PASS};

#[track_caller]
fn check(before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    assert_code(
        &bench.run(&PASS, Function { has_inlined_code: true, ..bench.read(before) }),
        after,
    );
}

#[test]
fn a_sum_needs_no_default() {
    let before = "
          r0 = Param 1
          r1 = Const undefined
        L0:
          r2 = Add r0, r0
          JumpIfNotStrictEqual r2, r1, L1
          r2 = Const 1
        L1:
          r3 = Call r0, r2
          Jump L0
    ";
    let after = "
          r0 = Param 1
        L0:
          r2 = Add r0, r0
          r3 = Call r0, r2
          Jump L0
    ";
    check(before, after);
}

#[test]
fn a_value_from_the_last_pass_of_a_loop_counts() {
    let code = "
          r0 = NewObject
        L0:
          JumpIfNotTruthy r0, L1
          r0 = Const null
          Jump L0
        L1:
          Return r0
    ";
    check(code, code);
}

#[test]
fn an_object_may_be_loosely_equal_to_a_number() {
    let code = "
          r0 = NewObject
          r1 = Const 1
        L0:
          JumpIfEqual r0, r1, L0
          Return r0
    ";
    check(code, code);
}
