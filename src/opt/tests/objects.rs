use super::{check, check_unchanged};
use crate::opt::objects::PASS;

#[test]
fn a_literal_that_goes_nowhere_is_never_made() {
    let before = r#"
          r0 = Param 1
          r1 = NewObject
          DefineById r1, r0, LiteralString("x")
          r2 = GetById r1, LiteralString("x")
          Return r2
    "#;
    let after = "
          r0 = Param 1
          Return r0
    ";
    check(&PASS, before, after);
}

#[test]
fn a_property_that_it_may_inherit_needs_the_object() {
    let code = r#"
          r0 = Param 1
          r1 = NewObject
          DefineById r1, r0, LiteralString("x")
          r2 = GetById r1, LiteralString("toString")
          Return r2
    "#;
    check_unchanged(&PASS, code);
}
