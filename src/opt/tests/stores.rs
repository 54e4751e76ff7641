use super::{Bench, assert_code};
use crate::{
    Target,
    opt::{Context, stores::PASS},
};

#[track_caller]
fn check(before: &str, after: &str) {
    let bench = Bench::new(Target::Hbc99);
    let mut function = bench.read(before);
    let context = Context::new(&function, &bench.options, &bench.interner);
    Context { pure_arithmetic: 1, ..context }.run(&PASS, &mut function);
    assert_code(&bench.print(&mut function), after);
}

#[test]
fn a_store_goes_only_if_nothing_can_see_it() {
    let before = "
          r0 = OuterEnvironment 0
          r1 = Const 3
          StoreSlot r0, r1, { slot: 0, stable: false }
          r2 = Multiply r1, r1 [numbers]
          StoreSlot r0, r2, { slot: 0, stable: false }
          r3 = Multiply r2, r1
          StoreSlot r0, r3, { slot: 0, stable: false }
          StoreSlot r0, r3, { slot: 1, stable: false }
          Return r3
    ";
    let after = "
          r0 = OuterEnvironment 0
          r1 = Const 3
          r2 = Multiply r1, r1 [numbers]
          StoreSlot r0, r2, { slot: 0, stable: false }
          r3 = Multiply r2, r1
          StoreSlot r0, r3, { slot: 0, stable: false }
          StoreSlot r0, r3, { slot: 1, stable: false }
          Return r3
    ";
    check(before, after);
}
