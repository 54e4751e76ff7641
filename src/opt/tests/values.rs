use super::{check, check_unchanged};
use crate::opt::values::PASS;

#[test]
fn constants_fold_through_copies_and_branches() {
    let before = "
          r0 = Const 6
          r1 = Move r0
          r2 = Multiply r0, r1
          JumpIfLess r2, r0, L0
          Return r2
        L0:
          Throw r0
    ";
    let after = "
          r0 = Const 6
          r2 = Const 36
          Return r2
        L0:
          Throw r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_value_is_reused_only_where_every_path_has_it() {
    let before = r#"
          r0 = Param 1
          r1 = CheckInitialized r0
          r4 = Param 2
          JumpIfTruthy r1, L0
          r2 = CheckInitialized r0
          r3 = CheckInitialized r4
          PutById r2, r3, LiteralString("x")
        L0:
          r5 = CheckInitialized r4
          Return r5
    "#;
    let after = r#"
          r0 = Param 1
          r1 = CheckInitialized r0
          r4 = Param 2
          JumpIfTruthy r1, L0
          r3 = CheckInitialized r4
          PutById r1, r3, LiteralString("x")
        L0:
          r5 = CheckInitialized r4
          Return r5
    "#;
    check(&PASS, before, after);
}

#[test]
fn a_constant_moves_up_to_where_two_paths_can_share_it() {
    let before = r#"
          r0 = Param 1
          JumpIfTruthy r0, L0
          r1 = Const 5
          PutById r0, r1, LiteralString("x")
        L0:
          r2 = Const 5
          Return r2
    "#;
    let after = r#"
          r0 = Param 1
          r1 = Const 5
          JumpIfTruthy r0, L0
          PutById r0, r1, LiteralString("x")
        L0:
          Return r1
    "#;
    check(&PASS, before, after);
}

#[test]
fn a_copy_of_a_variable_holds_until_the_variable_changes() {
    let before = "
          r0 = Param 1
          r1 = Move r0
          r2 = Add r1, r1
          r0 = Increment r0
          r3 = Add r1, r2
          Return r3
    ";
    let after = "
          r0 = Param 1
          r1 = Move r0
          r2 = Add r0, r0
          r0 = Increment r0
          r3 = Add r1, r2
          Return r3
    ";
    check(&PASS, before, after);
}

#[test]
fn nothing_is_known_of_a_variable_in_a_cycle_with_two_entries() {
    let code = "
          r0 = Param 1
          r1 = Const 1
          JumpIfTruthy r0, L1
        L0:
          r1 = Increment r1
        L1:
          JumpIfLess r1, r0, L0
          Return r1
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_constant_key_becomes_a_name_unless_it_spells_an_index() {
    let before = r#"
          r0 = Param 1
          r1 = Const LiteralString("size")
          r2 = Const LiteralString("7")
          r3 = GetByVal r0, r1
          r4 = GetByVal r0, r2
          PutByVal r3, r1, r4
          Return r0
    "#;
    let after = r#"
          r0 = Param 1
          r1 = Const LiteralString("size")
          r2 = Const LiteralString("7")
          r3 = GetById r0, LiteralString("size")
          r4 = GetByVal r0, r2
          PutById r3, r4, LiteralString("size")
          Return r0
    "#;
    check(&PASS, before, after);
}

#[test]
fn a_slot_is_loaded_again_only_once_other_code_may_have_run() {
    let before = "
          r0 = OuterEnvironment 0
          r1 = Param 1
          StoreSlot r0, r1, { slot: 3, stable: false }
          r2 = LoadSlot r0, { slot: 3, stable: false }
          r3 = Increment r2
          r4 = LoadSlot r0, { slot: 3, stable: false }
          r5 = LoadSlot r0, { slot: 3, stable: false }
          r6 = Call r3, r4, r5
          Return r6
    ";
    let after = "
          r0 = OuterEnvironment 0
          r1 = Param 1
          StoreSlot r0, r1, { slot: 3, stable: false }
          r3 = Increment r1
          r4 = LoadSlot r0, { slot: 3, stable: false }
          r6 = Call r3, r4, r4
          Return r6
    ";
    check(&PASS, before, after);
}

#[test]
fn two_registers_may_hold_one_environment() {
    let code = "
          r0 = OuterEnvironment 1
          r1 = OuterEnvironment 0
          r2 = EnvironmentAbove r1, 1
          r3 = LoadSlot r0, { slot: 3, stable: false }
          r4 = Param 1
          StoreSlot r2, r4, { slot: 3, stable: false }
          r5 = LoadSlot r0, { slot: 3, stable: false }
          r6 = Call r3, r5
          Return r6
    ";
    check_unchanged(&PASS, code);
}
