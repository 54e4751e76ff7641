use super::{check, check_unchanged};
use crate::opt::type_names::PASS;

#[test]
fn a_comparison_with_a_name_tests_the_value() {
    let before = r#"
          r0 = Param 1
          r1 = TypeOf r0
          r2 = Const LiteralString("string")
          r3 = StrictEqual r2, r1
          JumpIfNotEqual r1, r2, L0
          Return r3
        L0:
          Throw r0
    "#;
    let after = r#"
          r0 = Param 1
          r1 = TypeOf r0
          r2 = Const LiteralString("string")
          r3 = TypeOfIs r0, TypeSet(4)
          JumpIfNotTypeOf(TypeSet(4)) r0, L0
          Return r3
        L0:
          Throw r0
    "#;
    check(&PASS, before, after);
}

#[test]
fn a_variable_may_have_another_type_by_then() {
    let code = r#"
          r0 = Param 1
          r1 = TypeOf r0
          r0 = Param 2
          r2 = Const LiteralString("string")
          r3 = StrictEqual r1, r2
          Return r3
    "#;
    check_unchanged(&PASS, code);
}
