use super::{check, check_unchanged};
use crate::opt::hoist::PASS;

#[test]
fn constants_and_stable_loads_leave_a_loop() {
    let before = "
          r0 = Param 1
        L0:
          r1 = OuterEnvironment 0
          r2 = LoadSlot r1, { slot: 0, stable: true }
          r3 = LoadSlot r1, { slot: 1, stable: false }
          r4 = Const 2
          r0 = Call r2, r3, r4
          JumpIfTruthy r0, L0
          Return r0
    ";
    let after = "
          r0 = Param 1
          r1 = OuterEnvironment 0
          r2 = LoadSlot r1, { slot: 0, stable: true }
          r4 = Const 2
        L0:
          r3 = LoadSlot r1, { slot: 1, stable: false }
          r0 = Call r2, r3, r4
          JumpIfTruthy r0, L0
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_load_stays_with_an_environment_that_the_loop_makes() {
    let code = "
          r0 = Param 1
        L0:
          r1 = Call r0, r0
          r2 = LoadSlot r1, { slot: 0, stable: true }
          JumpIfTruthy r2, L0
          Return r2
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_loop_that_is_entered_in_its_middle_has_its_front_before_that_jump() {
    let before = "
          r0 = Param 1
          Jump L1
        L0:
          r0 = Increment r0
        L1:
          r1 = Const 2
          JumpIfLess r0, r1, L0
          Return r0
    ";
    let after = "
          r0 = Param 1
          r1 = Const 2
          Jump L1
        L0:
          r0 = Increment r0
        L1:
          JumpIfLess r0, r1, L0
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_loop_with_two_ways_in_has_no_front() {
    let code = "
          r0 = Param 1
          JumpIfTruthy r0, L0
          r0 = Param 2
        L0:
          r1 = Const 2
          r0 = Add r0, r1
          JumpIfTruthy r0, L0
          Return r0
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_cycle_with_two_entries_is_no_loop() {
    let code = "
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          r1 = Const 2
          r0 = Add r0, r1
        L1:
          r2 = Const 3
          JumpIfLess r0, r2, L0
          Return r0
    ";
    check_unchanged(&PASS, code);
}
