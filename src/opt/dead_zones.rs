//! Removes a dead-zone check where every path has passed another for the same variable, as the
//! second in `seed = seed * 5; return seed`. No variable goes back into its dead zone.

use rustc_hash::FxHashMap;

use crate::ir::{Dominators, Function, Graph, Op, UnaryOp, VariableId};

/// For a function whose variables have no places yet.
pub fn remove_repeated_checks(function: &mut Function) {
    let mut checks = function.code.iter().filter(|it| matches!(it.op, CHECK));
    if checks.nth(1).is_none() {
        return;
    }
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let mut checked_in = FxHashMap::default();
    let mut repeated = Vec::new();
    for &block in dominators.order() {
        for index in graph.instructions(block) {
            let Some(variable) = checked_variable(function, index) else { continue };
            if checked_in.get(&variable).is_some_and(|&it| dominators.dominates(it, block)) {
                repeated.push(index);
            } else {
                checked_in.insert(variable, block);
            }
        }
    }
    for index in repeated {
        // Loading straight into the check's result keeps the types that are known of that.
        let load = function.code[index - 1].op;
        function.code[index].replace(load, 0);
    }
}

const CHECK: Op = Op::Unary(UnaryOp::CheckInitialized);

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
