use super::{check, check_unchanged};
use crate::opt::defaults::PASS;

#[test]
fn the_constant_goes_before_the_first_test() {
    let before = r#"
          r0 = Param 1
          JumpIfNotTruthy r0, L0
          r1 = GetById r0, LiteralString("a")
          JumpIfNotTruthy r1, L0
          r2 = GetById r1, LiteralString("b")
          Jump L1
        L0:
          r2 = Const null
        L1:
          Return r2
    "#;
    let after = r#"
          r0 = Param 1
          r2 = Const null
          JumpIfNotTruthy r0, L0
          r1 = GetById r0, LiteralString("a")
          JumpIfNotTruthy r1, L0
          r2 = GetById r1, LiteralString("b")
        L0:
        L1:
          Return r2
    "#;
    check(&PASS, before, after);
}

#[test]
fn an_arm_that_reads_the_old_value_keeps_it() {
    let code = "
          r0 = Param 1
          r1 = Param 2
          JumpIfNotTruthy r0, L0
          r1 = Increment r1
          Jump L1
        L0:
          r1 = Const 0
        L1:
          Return r1
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn so_does_a_handler() {
    let code = "
          r0 = Param 1
          r1 = Param 2
          Handler L2
          JumpIfNotTruthy r0, L0
          r1 = Increment r0
          Jump L1
        L0:
          r1 = Const 0
        L1:
          Handler None
          Return r1
        L2:
          r2 = Catch
          Return r1
    ";
    check_unchanged(&PASS, code);
}
