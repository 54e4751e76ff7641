use super::{check, check_unchanged};
use crate::opt::branches::PASS;

#[test]
fn a_false_operand_of_and_goes_straight_to_the_else() {
    let before = "
          r0 = Param 1
          JumpIfNotTruthy r0, L0
          r0 = Param 2
        L0:
          JumpIfNotTruthy r0, L1
          Return r0
        L1:
          Throw r0
    ";
    let after = "
          r0 = Param 1
          JumpIfNotTruthy r0, L1
          r0 = Param 2
          JumpIfNotTruthy r0, L1
          Return r0
        L1:
          Throw r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_constant_skips_its_test() {
    let before = "
          r0 = Param 1
          r1 = Param 2
          JumpIfTruthy r0, L0
          r1 = Const false
        L0:
          JumpIfTruthy r1, L1
          Return r0
        L1:
          Throw r0
    ";
    let after = "
          r0 = Param 1
          r1 = Param 2
          JumpIfTruthy r0, L0
          r1 = Const false
          Return r0
        L0:
          JumpIfTruthy r1, L1
          Return r0
        L1:
          Throw r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_test_of_another_value_is_not_skipped() {
    let code = "
          r0 = Param 1
          r1 = Param 2
          JumpIfTruthy r0, L0
          r1 = Param 3
        L0:
          JumpIfTruthy r1, L1
          Return r0
        L1:
          Throw r0
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_constant_skips_a_comparison_with_another() {
    let before = "
          r0 = Param 1
          r1 = Const null
          JumpIfTruthy r0, L0
          r0 = Const undefined
        L0:
          JumpIfEqual r0, r1, L1
          Throw r0
        L1:
          Return r1
    ";
    let after = "
          r0 = Param 1
          r1 = Const null
          JumpIfTruthy r0, L0
          r0 = Const undefined
          Return r1
        L0:
          JumpIfEqual r0, r1, L1
          Throw r0
        L1:
          Return r1
    ";
    check(&PASS, before, after);
}
