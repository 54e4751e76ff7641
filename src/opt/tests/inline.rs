use super::{Bench, assert_code};
use crate::{Target, opt::inline, threads::Threads};

/// `after` is the code of function 1.
#[track_caller]
fn check(before: &str, after: &str) {
    check_for(Target::Hbc99, before, after);
}

#[track_caller]
fn check_for(target: Target, before: &str, after: &str) {
    let bench = Bench::new(target);
    let (mut nest, mut summaries) = bench.read_nest(before);
    inline(&mut nest, &mut summaries, bench.options.target, &bench.interner, true, Threads::This);
    assert_code(&bench.print(&mut nest.functions[1]), after);
}

#[test]
fn arguments_become_copies_and_a_missing_one_is_undefined() {
    let before = "
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          r0 = Closure function 2
          r1 = Param 1
          r2 = Call r0, r1, r1
          Return r2
        function 2 in s0
          r0 = Param 1
          r1 = Param 2
          r2 = Add r0, r1
          Return r2
    ";
    let after = "
          r0 = Closure function 2
          r1 = Param 1
          r3 = Move r1
          r4 = Const undefined
          r5 = Add r3, r4
          r2 = Move r5
          Return r2
    ";
    check(before, after);
}

#[test]
fn the_callers_handler_takes_over_where_the_callees_ends() {
    let before = r#"
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          r0 = Closure function 2
          r1 = Param 1
          Handler L0
          r2 = Call r0, r1
          Handler None
          Return r2
        L0:
          r3 = Catch
          Return r3
        function 2 in s0
          r0 = Param 0
          Handler L0
          r1 = GetById r0, LiteralString("x")
          Handler None
          Return r1
        L0:
          r2 = Catch
          Throw r2
    "#;
    let after = r#"
          r0 = Closure function 2
          r1 = Param 1
          Handler L0
          r4 = Move r1
          Handler L2
          r5 = GetById r4, LiteralString("x")
          Handler L0
          r2 = Move r5
          Jump L1
        L2:
          r6 = Catch
          Throw r6
          Handler L0
        L1:
          Handler None
          Return r2
        L0:
          r3 = Catch
          Return r3
    "#;
    check(before, after);
}

#[test]
fn a_callee_that_may_be_unset_is_tested_first() {
    let before = "
        s1 in s0: v0
        function 0 in s0
          EnterScope s1
          r0 = Closure function 2
          StoreVariable r0, v0
          r1 = Closure function 1
          Return r1
        function 1 in s1
          r0 = LoadVariable v0
          r1 = Const null
          r2 = Call r0, r1
          Return r2
        function 2 in s1
          r0 = Const 7
          Return r0
    ";
    let after = "
          r0 = LoadVariable v0
          r1 = Const null
          JumpIfTruthy r0, L1
          r3 = Const undefined
          r4 = Call r3, r3
        L1:
          r5 = Const 7
          r2 = Move r5
          Return r2
    ";
    check(before, after);
}

#[test]
fn a_strict_store_enters_sloppy_code_only_if_it_can_stay_strict() {
    let before = r#"
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          r0 = Closure function 2
          r1 = Param 1
          r2 = Call r0, r1
          Return r2
        function 2 in s0 strict
          r0 = Param 0
          PutById r0, r0, LiteralString("x")
          Return r0
    "#;
    let unchanged = "
          r0 = Closure function 2
          r1 = Param 1
          r2 = Call r0, r1
          Return r2
    ";
    check_for(Target::Hbc96, before, unchanged);
    let after = r#"
          r0 = Closure function 2
          r1 = Param 1
          r3 = Move r1
          PutById r3, r3, LiteralString("x") [strict]
          r2 = Move r3
          Return r2
    "#;
    check(before, after);
}

#[test]
fn a_callback_follows_the_function_that_calls_it() {
    let before = "
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          r0 = Closure function 2
          r1 = Closure function 3
          r2 = Param 0
          r3 = Call r0, r2, r1
          Return r3
        function 2 in s0
          r0 = Param 1
          r1 = Param 0
          r2 = Call r0, r1
          Return r2
        function 3 in s0
          r0 = Const 7
          Return r0
    ";
    let after = "
          r0 = Closure function 2
          r1 = Closure function 3
          r2 = Param 0
          r4 = Move r1
          r5 = Move r2
          r7 = Const 7
          r6 = Move r7
          r3 = Move r6
          Return r3
    ";
    check(before, after);
}

#[test]
fn a_small_recursive_function_takes_in_one_copy_of_itself() {
    let before = "
        s1 in s0: v0
        function 0 in s0
          EnterScope s1
          r0 = Closure function 1
          StoreVariable r0, v0
          Return r0
        function 1 in s1
          r0 = LoadVariable v0 [initialized]
          r1 = Param 0
          r2 = Increment r1
          r3 = Call r0, r2
          Return r3
    ";
    let after = "
          r0 = Const undefined
          r1 = Param 0
          r2 = Increment r1
          r4 = LoadVariable v0 [initialized]
          r5 = Move r2
          r6 = Increment r5
          r7 = Call r4, r6
          r3 = Move r7
          Return r3
    ";
    check(before, after);
}

/// `const hold = (x) => () => x`, where `hold` is function 2 and `x` is `v1`.
const FACTORY: &str = "
        function 2 in s1
          EnterScope s2
          r0 = Param 1
          StoreVariable r0, v1
          r1 = Closure function 3
          Return r1
        function 3 in s2
          r0 = LoadVariable v1 [initialized]
          Return r0
";

#[test]
fn each_call_of_a_factory_gets_its_own_variables_and_closure() {
    let before = "
        s1 in s0: v0
        s2 in s1: v1
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          r0 = Closure function 2
          r1 = Param 1
          r2 = Call r0, r1, r1
          r3 = Call r0, r1, r2
          Return r3
    ";
    let after = "
          r0 = Closure function 2
          r1 = Param 1
          EnterScope s3
          r4 = Move r1
          StoreVariable r4, v2
          r5 = Closure function 4
          r2 = Move r5
          EnterScope s4
          r6 = Move r2
          StoreVariable r6, v3
          r7 = Closure function 5
          r3 = Move r7
          Return r3
    ";
    check(&format!("{before}{FACTORY}"), after);
}

#[test]
fn a_closure_whose_scope_is_entered_once_is_inlined_through_a_variable() {
    let before = "
        s1 in s0: v0
        s2 in s1: v1
        function 0 in s0
          r0 = Closure function 1
          Return r0
        function 1 in s0
          EnterScope s1
          r0 = Closure function 2
          r1 = Param 1
          r2 = Call r0, r1, r1
          StoreVariable r2, v0
          r3 = LoadVariable v0 [initialized]
          r4 = Call r3, r1
          Return r4
    ";
    let after = "
          EnterScope s1
          EnterScope s2
          r0 = Closure function 2
          r1 = Param 1
          r5 = Move r1
          StoreVariable r5, v1
          r6 = Closure function 3
          r2 = Move r6
          StoreVariable r2, v0
          r3 = Const undefined
          r7 = LoadVariable v1 [initialized]
          r4 = Move r7
          Return r4
    ";
    check(&format!("{before}{FACTORY}"), after);
}
