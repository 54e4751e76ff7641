use super::check;
use crate::opt::jumps::PASS;

#[test]
fn a_jump_goes_to_where_it_ends_up() {
    let before = "
          r0 = Param 1
          JumpIfTruthy r0, L0
          r0 = Param 2
          Jump L2
        L0:
          Jump L1
        L1:
          Throw r0
        L2:
          Return r0
    ";
    let after = "
          r0 = Param 1
          JumpIfTruthy r0, L1
          r0 = Param 2
          Return r0
        L1:
          Throw r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_branch_over_a_jump_is_turned_around() {
    let before = "
          r0 = Param 1
        L0:
          r0 = Call r0, r0
          JumpIfTruthy r0, L1
          Jump L0
        L1:
          Return r0
    ";
    let after = "
          r0 = Param 1
        L0:
          r0 = Call r0, r0
          JumpIfNotTruthy r0, L0
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_handler_goes_with_the_code_that_it_guards() {
    let before = "
          r0 = Param 1
          Return r0
          Handler L0
          r0 = Call r0, r0
          Handler None
          Return r0
        L0:
          r1 = Catch
          Return r1
    ";
    let after = "
          r0 = Param 1
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_cycle_of_jumps_stays_endless() {
    let before = "
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          Jump L1
        L1:
          Jump L0
    ";
    let after = "
          r0 = Param 1
          JumpIfTruthy r0, L0
        L0:
          Jump L0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_write_still_reaches_the_handler_once_its_label_has_gone() {
    let before = "
          r0 = Param 1
          Handler L1
          r1 = Const 1
        L0:
          r0 = Call r0, r0
          Handler None
          Return r0
        L1:
          r2 = Catch
          Return r1
    ";
    check(&PASS, before, &before.replace("        L0:\n", ""));
}
