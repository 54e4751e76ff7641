use super::{Bench, assert_code};
use crate::{Target, opt::generators::PASS};

/// Compares the body alone: the dispatch before it and the exits after it never vary.
#[track_caller]
fn check(before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    let mut function = bench.read(before);
    function.generator_slots = Some([0, 1]);
    let code = bench.run(&PASS, function);
    let (_, from_body) = code.split_once("Throw r").unwrap();
    let (_, from_body) = from_body.split_once('\n').unwrap();
    let (body, _) = from_body.split_once("Handler None").unwrap();
    assert_code(body, after);
}

#[test]
fn only_what_is_live_across_a_yield_is_saved() {
    let before = "
          r0 = NewObject
          r1 = Const 7
          r2 = Yield r1, r3, { delegated: false }
          Return r0
    ";
    let after = "
        L7:
          r5 = RootEnvironment 1
          StoreSlot r4, r5, { slot: 1, stable: false }
          r0 = NewObject
          StoreSlot r5, r0, { slot: 0, stable: false }
          r1 = Const 7
          r14 = Const 0
          StoreSlot r4, r14, { slot: 0, stable: false }
          r8 = Move r1
          Jump L0
        L3:
          r15 = Const 1
          JumpIfNotStrictEqual r6, r15, L8
          Throw r7
        L8:
          r2 = Move r7
          r3 = Move r6
          r0 = LoadSlot r5, { slot: 0, stable: false }
          r8 = Move r0
          Jump L1
    ";
    check(before, after);
}

#[test]
fn a_body_that_keeps_nothing_needs_no_environment() {
    let before = "
          r0 = Const 7
          Return r0
    ";
    let after = "
        L6:
          r0 = Const 7
          r5 = Move r0
          Jump L1
    ";
    check(before, after);
}
