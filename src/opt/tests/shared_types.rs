use super::Bench;
use crate::{
    Target,
    opt::{
        Layout, share_types,
        type_sets::{ANY, NUMBER, STRING, Types, UNDEFINED},
    },
};

/// The types of the registers in `function (a, b) { return a * b * v0 }`, which `user` has in `r0`.
fn types_with(user: &str) -> Vec<Types> {
    let bench = Bench::new(Target::Hbc99);
    let (mut nest, summaries) = bench.read_nest(&format!(
        "
        s1 in s0: v0
        function 0 in s0
          EnterScope s1
          r0 = Closure function 1
          r1 = Const 1
          StoreVariable r1, v0
          r2 = Call r0, r1, r1, r1
          {user}
          Return r2
        function 1 in s1
          r0 = Param 1
          r1 = Param 2
          r2 = LoadVariable v0
          r3 = CheckInitialized r2
          r4 = Multiply r0, r1
          r5 = Multiply r4, r3
          Return r5
        "
    ));
    nest.functions[1].is_hot = true;
    let layout = Layout::new(&mut nest, &summaries, &bench.options).unwrap();
    share_types(&mut nest.functions, &summaries, &layout);
    nest.functions[1].register_types[..4].to_vec()
}

#[test]
fn a_result_that_is_passed_back_in_is_still_a_number() {
    let types = types_with("r3 = Call r0, r1, r2, r2 \n StoreVariable r3, v0");
    assert_eq!(types, [NUMBER, NUMBER, NUMBER | UNDEFINED, NUMBER]);
}

#[test]
fn every_call_and_every_store_counts() {
    let user = "r3 = Const LiteralString(\"a\") \n r4 = Call r0, r1, r3 \n StoreVariable r3, v0";
    let either = NUMBER | STRING;
    assert_eq!(types_with(user), [either, NUMBER | UNDEFINED, either | UNDEFINED, either]);
}

#[test]
fn a_function_that_escapes_may_be_given_anything() {
    assert_eq!(types_with("r3 = Call r1, r1, r0")[..2], [ANY, ANY]);
}
