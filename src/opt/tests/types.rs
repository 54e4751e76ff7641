use super::{check, check_unchanged};
use crate::opt::types::PASS;

#[test]
fn a_counter_is_a_number() {
    let before = "
          r0 = Const 0
          r1 = Const 9
        L0:
          r2 = ToNumeric r0
          r0 = Add r2, r1
          JumpIfLess r0, r1, L0
          Return r0
    ";
    let after = "
          r0 = Const 0
          r1 = Const 9
        L0:
          r2 = Move r0
          r0 = Add r2, r1 [numbers]
          JumpIfLess r0, r1, L0 [numbers]
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_string_that_takes_two_passes_to_arrive_is_seen() {
    let code = r#"
          r0 = Const 0
          r1 = Const 0
        L0:
          r2 = Add r0, r0
          r0 = Move r1
          r1 = Const LiteralString("a")
          JumpIfTruthy r2, L0
          Return r2
    "#;
    check_unchanged(&PASS, code);
}

#[test]
fn a_type_is_known_from_its_write_until_the_next_label() {
    let before = r#"
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          r0 = Const LiteralString("a")
          r1 = Add r0, r0
          JumpIfEqual r1, r0, L1
          r0 = Const 1
        L1:
          JumpIfLess r0, r0, L0
          Return r0
    "#;
    let after = r#"
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          r0 = Const LiteralString("a")
          r1 = Add r0, r0 [strings]
          JumpIfStrictEqual r1, r0, L1
          r0 = Const 1
        L1:
          JumpIfLess r0, r0, L0
          Return r0
    "#;
    check(&PASS, before, after);
}
