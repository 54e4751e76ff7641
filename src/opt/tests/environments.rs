use super::{Bench, assert_code};
use crate::{
    Target,
    ir::FunctionId,
    opt::{Layout, place_variables},
};

#[track_caller]
fn check(target: Target, before: &str, after: &str) {
    let bench = Bench::new(target);
    let (mut nest, summaries) = bench.read_nest(before);
    let layout = Layout::new(&mut nest, &summaries, &bench.options).unwrap();
    let mut code = String::new();
    for (id, function) in (0..).zip(&mut nest.functions) {
        place_variables(function, FunctionId(id), &layout).unwrap();
        code += &format!("function {id}\n{}", bench.print(function));
    }
    assert_code(&code, after);
}

#[test]
fn a_variable_gets_a_slot_a_register_or_nothing() {
    let before = "
        s1 in s0: v0, v1, v2
        function 0 in s0
          EnterScope s1
          r0 = NewObject
          StoreVariable r0, v0
          StoreVariable r0, v1
          StoreVariable r0, v2
          r1 = LoadVariable v1
          r2 = Closure function 1
          r3 = Call r1, r2
          Return r3
        function 1 in s1
          r0 = LoadVariable v0
          Return r0
    ";
    let after = "
        function 0
          r4 = RootEnvironment 1
          r5 = Const undefined
          r0 = NewObject
          StoreSlot r4, r0, { slot: 0, stable: false }
          r5 = Move r0
          r1 = Move r5
          r2 = Closure r4, function 1
          r3 = Call r1, r2
          Return r3
        function 1
          r1 = OuterEnvironment 0
          r0 = LoadSlot r1, { slot: 0, stable: true }
          Return r0
    ";
    check(Target::Hbc99, before, after);
}

#[test]
fn a_closure_skips_a_scope_that_it_does_not_use() {
    let before = "
        s1 in s0: v0
        s2 in s1: v1
        function 0 in s0
          EnterScope s1
          EnterScope s2
          r0 = Closure function 1
          r1 = Closure function 2
          r2 = Call r0, r1
          Return r2
        function 1 in s2
          r0 = LoadVariable v0
          Return r0
        function 2 in s2
          r0 = LoadVariable v0
          r1 = LoadVariable v1
          r2 = Add r0, r1
          Return r2
    ";
    let after = "
        function 0
          r3 = RootEnvironment 1
          r4 = InnerEnvironment r3, 1
          r0 = Closure r3, function 1
          r1 = Closure r4, function 2
          r2 = Call r0, r1
          Return r2
        function 1
          r1 = OuterEnvironment 0
          r0 = LoadSlot r1, { slot: 0, stable: true }
          Return r0
        function 2
          r3 = OuterEnvironment 1
          r0 = LoadSlot r3, { slot: 0, stable: true }
          r4 = OuterEnvironment 0
          r1 = LoadSlot r4, { slot: 0, stable: true }
          r2 = Add r0, r1
          Return r2
    ";
    check(Target::Hbc99, before, after);
}

#[test]
fn each_pass_of_a_loop_copies_its_environment() {
    let before = "
        s1 in s0: v0
        function 0 in s0
          EnterScope s1
        L0:
          r0 = Closure function 1
          r1 = Call r0, r0
          RenewScope s1
          Jump L0
        function 1 in s1
          r0 = NewObject
          StoreVariable r0, v0
          r1 = LoadVariable v0
          Return r1
    ";
    let after = "
        function 0
          r2 = RootEnvironment 1
        L0:
          r0 = Closure r2, function 1
          r1 = Call r0, r0
          r3 = RootEnvironment 1
          r4 = LoadSlot r2, { slot: 0, stable: false }
          StoreSlot r3, r4, { slot: 0, stable: false }
          r2 = Move r3
          Jump L0
        function 1
          r0 = NewObject
          r2 = OuterEnvironment 0
          StoreSlot r2, r0, { slot: 0, stable: false }
          r1 = LoadSlot r2, { slot: 0, stable: false }
          Return r1
    ";
    check(Target::Hbc99, before, after);
}

#[test]
fn a_stub_makes_the_environment_where_the_vm_cannot() {
    let before = "
        s1 in s0: v0
        function 0 in s0
          EnterScope s1
          r0 = Closure function 1
          Return r0
        function 1 in s1
          r0 = LoadVariable v0
          Return r0
    ";
    let after = "
        function 0
          r2 = RuntimeEnvironment
          r3 = Stub r2, NewEnvironment(1)
          r1 = Call r3, r3
          r0 = Closure r1, function 1
          Return r0
        function 1
          r1 = OuterEnvironment 0
          r0 = LoadSlot r1, { slot: 0, stable: true }
          Return r0
    ";
    check(Target::Hbc89, before, after);
}
