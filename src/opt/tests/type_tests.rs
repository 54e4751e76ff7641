use super::{check, check_unchanged};
use crate::opt::type_tests::PASS;

#[test]
fn null_or_undefined_is_one_test() {
    let before = "
          r0 = Param 1
          r1 = Const null
          JumpIfStrictEqual r0, r1, L0
          r2 = Const undefined
          JumpIfNotStrictEqual r0, r2, L1
        L0:
          Return r1
        L1:
          Throw r0
    ";
    let after = "
          r0 = Param 1
          r1 = Const null
          r2 = Const undefined
          JumpIfTypeOf(TypeSet(254)) r0, L1
          Return r1
        L1:
          Throw r0
    ";
    check(&PASS, before, after);
}

#[test]
fn tests_of_two_values_stay_apart() {
    let code = "
          r0 = Param 1
          r1 = Param 2
          r2 = Const null
          JumpIfStrictEqual r0, r2, L0
          JumpIfStrictEqual r1, r2, L0
          Return r1
        L0:
          Throw r0
    ";
    check_unchanged(&PASS, code);
}

#[test]
fn a_store_between_the_tests_keeps_them_apart() {
    let code = "
          r0 = Param 1
          r1 = Param 2
          r2 = Const null
          JumpIfStrictEqual r0, r2, L0
          r1 = Const undefined
          JumpIfEqual r0, r2, L0
          Return r0
        L0:
          Throw r1
    ";
    check_unchanged(&PASS, code);
}
