use super::{check, check_unchanged};
use crate::opt::booleans::PASS;

#[test]
fn a_row_of_tests_loads_its_result_once() {
    let before = "
          r0 = Param 1
          r1 = Less r0, r0
          JumpIfTruthy r1, L0
          r2 = Not r0
          r1 = Not r2
          JumpIfTruthy r1, L0
          r1 = Call r0, r0
        L0:
          Return r1
    ";
    let after = "
          r0 = Param 1
          r1 = Const true
          JumpIfLess r0, r0, L0
          JumpIfTruthy r0, L0
          r1 = Call r0, r0
        L0:
          Return r1
    ";
    check(&PASS, before, after);
}

#[test]
fn another_way_in_or_another_truth_needs_another_load() {
    let before = "
          r0 = Param 1
          JumpIfTruthy r0, L1
          r1 = Less r0, r0
          JumpIfTruthy r1, L0
        L1:
          r1 = Less r0, r0
          JumpIfTruthy r1, L0
          r1 = Less r0, r0
          JumpIfNotTruthy r1, L0
          Throw r0
        L0:
          Return r1
    ";
    let after = "
          r0 = Param 1
          JumpIfTruthy r0, L1
          r1 = Const true
          JumpIfLess r0, r0, L0
        L1:
          r1 = Const true
          JumpIfLess r0, r0, L0
          r1 = Const false
          JumpIfNotLess r0, r0, L0
          Throw r0
        L0:
          Return r1
    ";
    check(&PASS, before, after);
}

#[test]
fn a_result_that_both_ways_read_stays() {
    let code = "
          r0 = Param 1
          r1 = Less r0, r0
          JumpIfTruthy r1, L0
          Throw r1
        L0:
          Return r1
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_test_of_the_old_value_stays() {
    let code = "
          r0 = Param 1
          r0 = Not r0
          JumpIfTruthy r0, L0
          r0 = Const null
        L0:
          Return r0
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_handler_sees_no_result_of_a_test_that_throws() {
    let code = "
          r0 = Param 1
          r1 = Const null
          Handler L1
          r1 = Less r0, r0
          JumpIfTruthy r1, L0
          Handler None
          Throw r0
        L1:
          r2 = Catch
        L0:
          Return r1
    ";
    check_unchanged(&PASS, code);
}
