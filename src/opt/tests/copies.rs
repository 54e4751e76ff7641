use super::{check, check_unchanged};
use crate::opt::copies::PASS;

#[test]
fn a_result_is_written_straight_to_its_variable() {
    let before = "
          r0 = Param 1
          r1 = Increment r0
          r0 = Move r1
          Return r0
    ";
    let after = "
          r0 = Param 1
          r0 = Increment r0
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_chain_of_unread_values_goes_but_an_effect_stays() {
    let before = "
          r0 = Param 1
          r1 = Not r0
          r2 = Not r1
          r3 = Add r0, r0
          Return r0
    ";
    let after = "
          r0 = Param 1
          r3 = Add r0, r0
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn undefined_has_a_jump_of_its_own() {
    let before = "
          r0 = Param 1
          r1 = Const undefined
          JumpIfStrictEqual r0, r1, L0
          Throw r0
        L0:
          Return r0
    ";
    let after = "
          r0 = Param 1
          JumpIfUndefined r0, L0
          Throw r0
        L0:
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_yield_keeps_its_own_result() {
    let code = "
          StartGenerator
          r0 = Const 1
          r1 = Yield r0, r2, { delegated: false }
          r0 = Move r1
          Return r0
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_parameter_is_loaded_where_its_only_reader_is() {
    let before = "
          r0 = Param 1
          r1 = Param 2
          JumpIfTruthy r1, L0
          Return r0
        L0:
          Return r1
    ";
    let after = "
          r1 = Param 2
          JumpIfTruthy r1, L0
          r0 = Param 1
          Return r0
        L0:
          Return r1
    ";
    check(&PASS, before, after);
}
