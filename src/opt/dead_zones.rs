//! Removes a dead-zone check where every path has passed another for the same variable, as the
//! second in `seed = seed * 5; return seed`. No variable goes back into its dead zone.

use rustc_hash::FxHashMap;

use crate::ir::{Constant, Cycles, Dominators, Function, Graph, Op, UnaryOp, VariableId};

const CHECK: Op = Op::Unary(UnaryOp::CheckInitialized);

/// For a function whose variables have no places yet. `constants` has the value of each that has
/// only one.
pub fn remove_repeated_checks(function: &mut Function, constants: &[Option<Constant>]) {
    if !function.code.iter().any(|it| matches!(it.op, CHECK)) {
        return;
    }
    check_before_loops(function);
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let mut checked_in = FxHashMap::default();
    let mut repeated = Vec::new();
    for &block in dominators.order() {
        for index in graph.instructions(block) {
            let Some(variable) = checked_variable(function, index) else { continue };
            if checked_in.get(&variable).is_some_and(|&it| dominators.dominates(it, block)) {
                repeated.push((index, variable));
            } else {
                checked_in.insert(variable, block);
            }
        }
    }
    for (index, variable) in repeated {
        // Loading straight into the check's result keeps the types that are known of that.
        let load = Op::LoadVariable { variable, is_initialized: false };
        function.code[index].replace(constants[variable.index()].map_or(load, Op::Const), 0);
    }
}

/// The checks that a loop starts with are made in front of it too, so those inside are repeats.
fn check_before_loops(function: &mut Function) {
    let (cycles, mut copies) = (Cycles::new(function), Vec::new());
    for start in cycles.starts() {
        let has_no_effect = |op| matches!(op, Op::Const(_) | Op::LoadVariable { .. } | CHECK);
        let length =
            function.code[start + 1..].iter().take_while(|it| has_no_effect(it.op)).count();
        for index in start + 1..=start + length {
            if checked_variable(function, index).is_some() {
                let (load, at) = (function.code[index - 1].op, function.code[index].at);
                let (value, checked) = (function.new_register(), function.new_register());
                copies.push((start, function.instruction(load, Some(value), &[], at)));
                copies.push((start, function.instruction(CHECK, Some(checked), &[value], at)));
            }
        }
    }
    function.insert(copies);
}

/// The variable whose dead zone an instruction checks. The check comes straight after its load.
pub fn checked_variable(function: &Function, index: usize) -> Option<VariableId> {
    let (load, check) = (&function.code[index.checked_sub(1)?], &function.code[index]);
    match (load.op, check.op) {
        (Op::LoadVariable { variable, .. }, CHECK) if load.dst == Some(function.args(check)[0]) => {
            Some(variable)
        }
        _ => None,
    }
}
