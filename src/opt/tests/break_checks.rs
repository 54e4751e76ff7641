use super::{Bench, assert_code};
use crate::{Target, opt::break_checks::PASS};

#[track_caller]
fn check(before: &str, after: &str) {
    let mut bench = Bench::new(Target::Hbc99);
    bench.options.async_break_checks = true;
    assert_code(&bench.run(&PASS, bench.read(before)), after);
}

#[test]
fn the_start_and_each_jump_backwards_get_a_check() {
    let before = "
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          r0 = Call r0, r0
        L1:
          JumpIfTruthy r0, L0
          Return r0
    ";
    let after = "
          AsyncBreakCheck
          r0 = Param 1
          JumpIfTruthy r0, L1
        L0:
          r0 = Call r0, r0
        L1:
          AsyncBreakCheck
          JumpIfTruthy r0, L0
          Return r0
    ";
    check(before, after);
}

#[test]
fn a_generator_starts_before_its_check() {
    let before = "
          StartGenerator
        L0:
          Jump L0
    ";
    let after = "
          StartGenerator
          AsyncBreakCheck
        L0:
          AsyncBreakCheck
          Jump L0
    ";
    check(before, after);
}
