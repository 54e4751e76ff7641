use super::{check, check_unchanged};
use crate::opt::dead::PASS;

#[test]
fn a_value_that_is_overwritten_goes() {
    let before = "
          r0 = Param 1
          r1 = Const 0
          r1 = Call r0, r0
          Return r1
    ";
    let after = "
          r0 = Param 1
          r1 = Call r0, r0
          Return r1
    ";
    check(&PASS, before, after);
}

#[test]
fn a_value_that_a_handler_may_read_stays() {
    let code = "
          r0 = Param 1
          r1 = Const 0
          Handler L0
          r1 = Call r0, r0
          Handler None
          Return r1
        L0:
          r2 = Catch
          Return r1
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_comparison_joins_its_branch() {
    let before = "
          r0 = Param 1
          r1 = Less r0, r0
          r2 = Not r1
          JumpIfTruthy r2, L0
          Throw r0
        L0:
          Return r0
    ";
    let after = "
          r0 = Param 1
          JumpIfNotLess r0, r0, L0
          Throw r0
        L0:
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_generator_still_clears_its_variable() {
    let code = "
          StartGenerator
          r0 = NewObject
          r1 = Yield r0, r2, { delegated: false }
          r0 = Const null
          r3 = Yield r1, r4, { delegated: false }
          Return r3
    ";
    check_unchanged(&PASS, code);
}
