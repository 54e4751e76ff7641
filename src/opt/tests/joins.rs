use super::{check, check_unchanged};
use crate::opt::joins::PASS;

#[test]
fn texts_in_a_row_are_added_as_one() {
    let before = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          r2 = Add r0, r1
          r3 = Const LiteralString("b")
          r4 = Add r2, r3
          r5 = Add r4, r1
          Return r5
    "#;
    let after = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          r2 = Const LiteralString("ab")
          r3 = Const LiteralString("b")
          r4 = Const LiteralString("aba")
          r5 = Add r0, r4
          Return r5
    "#;
    check(&PASS, before, after);
}

#[test]
fn a_sum_that_is_read_again_stays() {
    let code = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          r2 = Add r0, r1
          r3 = Add r2, r1
          r4 = Call r0, r2, r3
          Return r4
    "#;
    check_unchanged(&PASS, code);
}

#[test]
fn a_sum_stays_above_a_write_to_a_variable() {
    let code = r#"
          r0 = Param 1
          r1 = Const LiteralString("a")
          r2 = Add r0, r1
          r0 = Const null
          r3 = Add r2, r1
          Return r3
    "#;
    check_unchanged(&PASS, code);
}
