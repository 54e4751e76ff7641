//! Compares each analysis with its definition, on random graphs that need not come from loops.

use std::collections::BTreeSet;

use super::*;
use crate::{
    ir::{Constant, Function, Label, Op, Reg, Signature, Test},
    strings::LiteralString,
};

fn random_function(seed: u64) -> Function {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut function = Function::new(Signature::new(LiteralString::EMPTY, false));
    // Some have enough registers for sets of three levels.
    let (labels, registers) = (random.u32(1..14), [5, 90, 600][seed as usize % 3]);
    (function.label_count, function.register_count) = (labels, registers);
    for label in 0..labels {
        function.push(Op::Label(Label(label)), None, &[], 0);
        if random.u8(..5) == 0 {
            let handler = random.bool().then(|| Label(random.u32(..labels)));
            function.push(Op::Handler(handler), None, &[], 0);
        }
        for _ in 0..random.u32(..registers / 4 + 2) {
            let [to, from] = [(); 2].map(|()| Reg(random.u32(..registers)));
            match random.bool() {
                true => function.push(Op::Move, Some(to), &[from], 0),
                false => function.push(Op::Const(Constant::Null), Some(to), &[], 0),
            }
        }
        let (to, value) = (Label(random.u32(..labels)), Reg(random.u32(..registers)));
        match random.u8(..6) {
            0 => function.push(Op::Jump(to), None, &[], 0),
            1 => function.push(Op::Return, None, &[value], 0),
            _ => {
                function.push(Op::Branch { test: Test::Truthy, when: true, to }, None, &[value], 0)
            }
        }
    }
    function.push(Op::Return, None, &[Reg(0)], 0);
    function
}

/// The blocks that can be reached from `start` without entering `avoided`.
fn reached(graph: &Graph, start: Block, avoided: Option<Block>) -> BTreeSet<Block> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(block) = pending.pop() {
        if Some(block) != avoided && seen.insert(block) {
            pending.extend(graph.successors(block));
        }
    }
    seen
}

#[test]
fn a_block_dominates_those_that_cannot_be_reached_without_it() {
    for seed in 0..300 {
        let graph = Graph::new(&random_function(seed));
        let (dominators, all) = (Dominators::new(&graph), reached(&graph, Block::ENTRY, None));
        for upper in graph.blocks() {
            let without = reached(&graph, Block::ENTRY, Some(upper));
            for lower in graph.blocks() {
                let expected = all.contains(&lower) && !without.contains(&lower);
                assert_eq!(dominators.dominates(upper, lower), expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_loop_is_what_leads_back_to_its_header_from_below() {
    for seed in 0..300 {
        let graph = Graph::new(&random_function(seed));
        let dominators = Dominators::new(&graph);
        let loops = Loops::new(&graph, &dominators);
        for &block in dominators.order() {
            let is_in = |&header: &Block| {
                let ahead = reached(&graph, block, Some(header).filter(|&it| it != block));
                let mut latches = graph.predecessors(header).iter();
                dominators.dominates(header, block)
                    && latches.any(|&it| dominators.dominates(header, it) && ahead.contains(&it))
            };
            let found = std::iter::successors(loops.innermost(block), |&it| loops.parent(it));
            let expected: BTreeSet<_> = graph.blocks().filter(is_in).collect();
            assert_eq!(found.collect::<BTreeSet<_>>(), expected, "seed {seed}");
        }
    }
}

#[test]
fn liveness_is_what_plain_sets_give() {
    for seed in 0..90 {
        let function = random_function(seed);
        let liveness = Liveness::new(&function);
        let graph = &liveness.graph;
        let mut live_in = vec![BTreeSet::new(); graph.len()];
        let live_out = |live_in: &[BTreeSet<Reg>], block| -> BTreeSet<Reg> {
            graph.successors(block).iter().flat_map(|it| &live_in[it.index()]).copied().collect()
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for block in graph.blocks().rev() {
                let mut live = live_out(&live_in, block);
                for inst in function.code[graph.instructions(block)].iter().rev() {
                    live.retain(|&register| Some(register) != inst.dst);
                    live.extend(function.reads(inst));
                }
                live.extend(graph.handler(block).iter().flat_map(|it| &live_in[it.index()]));
                has_changed |= live != live_in[block.index()];
                live_in[block.index()] = live;
            }
        }
        for block in graph.blocks() {
            let registers = (0..function.register_count).map(Reg);
            let found = registers.filter(|&register| liveness.is_live_at_end(register, block));
            assert_eq!(found.collect::<BTreeSet<_>>(), live_out(&live_in, block), "seed {seed}");
        }
    }
}

/// Liveness takes quadratic time on such a nest if its loops seem to lie side by side.
#[test]
fn a_cycle_that_is_left_from_its_top_is_still_inside_the_next() {
    let mut function = Function::new(Signature::new(LiteralString::EMPTY, false));
    (function.label_count, function.register_count) = (3, 1);
    for label in 0..3u32 {
        function.push(Op::Label(Label(label)), None, &[], 0);
        let to = Label(label.saturating_sub(1));
        function.push(Op::Branch { test: Test::Truthy, when: false, to }, None, &[Reg(0)], 0);
    }
    function.push(Op::Jump(Label(2)), None, &[], 0);
    assert_eq!(Graph::new(&function).cycle_depths(), [0, 1, 2, 3, 3]);
}
