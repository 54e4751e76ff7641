use super::{Bench, assert_code};
use crate::{
    Target,
    opt::{Context, arithmetic::PASS},
};

#[track_caller]
fn check(before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    let mut function = bench.read(before);
    let mut context = Context::new(&function, &bench.options, &bench.interner);
    context.pure_arithmetic = before.matches("[numbers]").count() as u32;
    context.run(&PASS, &mut function);
    assert_code(&bench.print(&mut function), after);
}

#[test]
fn a_product_leaves_the_inner_loop_but_not_the_one_that_counts_its_operand() {
    let before = "
          r0 = Const 1
        L0:
          r1 = Const 0
        L1:
          r2 = Multiply r0, r0 [numbers]
          r3 = Add r2, r1 [numbers]
          r1 = Increment r1
          JumpIfTruthy r3, L1
          r0 = Increment r0
          JumpIfTruthy r0, L0
          Return r0
    ";
    let after = "
          r0 = Const 1
        L0:
          r1 = Const 0
          r2 = Multiply r0, r0 [numbers]
        L1:
          r3 = Add r2, r1 [numbers]
          r1 = Increment r1
          JumpIfTruthy r3, L1
          r0 = Increment r0
          JumpIfTruthy r0, L0
          Return r0
    ";
    check(before, after);
}

#[test]
fn a_result_is_reused_past_a_branch_until_an_operand_changes() {
    let before = "
          r0 = Const 1
          r1 = Multiply r0, r0 [numbers]
          r2 = Add r1, r0 [numbers]
          JumpIfTruthy r2, L0
          r3 = Add r0, r0 [numbers]
        L0:
          r4 = Multiply r0, r0 [numbers]
          r5 = Add r4, r0 [numbers]
          r6 = Add r0, r0 [numbers]
          r0 = Increment r0
          r7 = Multiply r0, r0 [numbers]
          r8 = Call r5, r6, r7
          Return r8
    ";
    let after = "
          r0 = Const 1
          r1 = Multiply r0, r0 [numbers]
          r2 = Add r1, r0 [numbers]
          JumpIfTruthy r2, L0
          r3 = Add r0, r0 [numbers]
        L0:
          r6 = Add r0, r0 [numbers]
          r0 = Increment r0
          r7 = Multiply r0, r0 [numbers]
          r8 = Call r2, r6, r7
          Return r8
    ";
    check(before, after);
}

#[test]
fn a_result_from_before_a_loop_may_be_stale_in_it() {
    let code = "
          r0 = Const 1
          r1 = Multiply r0, r0 [numbers]
        L0:
          r2 = Multiply r0, r0 [numbers]
          r0 = Increment r0
          JumpIfLess r2, r1, L0
          Return r0
    ";
    check(code, code);
}
