//! Moves constants, and loads that cannot change, in front of the loops that use them. The VM has
//! no immediate operands, so in `while (i < 100) i += 2` each would cost an instruction every pass.

use super::{Context, Pass};
use crate::ir::{Block, Cycles, Dominators, Function, Graph, Loops, Need, Op, Reg};

pub const PASS: Pass = Pass { name: "hoist", needs: &[Need::PlacedVariables], run };

/// Code behind more undecided branches than this may not run on most passes, so it stays.
const MAX_BRANCHES: u32 = 3;
/// Each hoisted value holds a register for the whole loop.
const MAX_HOISTED_PER_LOOP: u32 = 96;
/// How many loops one instruction may leave.
const MAX_LEVELS: usize = 4;

#[derive(Clone, Copy, Default)]
struct BlockFacts {
    /// The branches that decide whether it runs in a pass of its innermost loop.
    branches: u32,
    /// For a loop's header: control enters the loop only by falling into it.
    has_front: bool,
    hoisted: u32,
}

fn run(function: &mut Function, _: &mut Context) {
    // A generator would have to save each value.
    if function.generator_slots.is_some() || Cycles::new(function).is_empty() {
        return;
    }
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let loops = Loops::new(&graph, &dominators);
    let mut facts = block_facts(function, &graph, &dominators, &loops);
    let writes = function.write_counts();
    let mut written_in = vec![Block::ENTRY; writes.len()];
    let mut hoisted = Vec::new();
    for &block in dominators.order() {
        for index in graph.instructions(block) {
            let inst = function.code[index];
            let Some(dst) = inst.dst else { continue };
            written_in[dst.index()] = block;
            let args = function.args(&inst);
            if !inst.op.is_invariant() || args.iter().chain([&dst]).any(|it| writes[it.index()] > 1)
            {
                continue;
            }
            let is_ready_before =
                |header, arg: &Reg| !dominators.dominates(header, written_in[arg.index()]);
            let (mut from, mut outermost) = (block, None);
            let headers = std::iter::successors(loops.innermost(block), |&it| loops.parent(it));
            for header in headers.take(MAX_LEVELS) {
                let BlockFacts { has_front, hoisted, .. } = facts[header.index()];
                if !has_front
                    || hoisted >= MAX_HOISTED_PER_LOOP
                    || facts[from.index()].branches > MAX_BRANCHES
                    || !args.iter().all(|arg| is_ready_before(header, arg))
                {
                    break;
                }
                (from, outermost) = (dominators.parent(header), Some(header));
            }
            if let Some(header) = outermost {
                facts[header.index()].hoisted += 1;
                written_in[dst.index()] = from;
                hoisted.push((graph.instructions(header).start, inst));
                function.code[index].remove();
            }
        }
    }
    function.insert(hoisted);
}

fn block_facts(
    function: &Function,
    graph: &Graph,
    dominators: &Dominators,
    loops: &Loops,
) -> Vec<BlockFacts> {
    let mut facts = vec![BlockFacts::default(); graph.len()];
    for &block in &dominators.order()[1..] {
        let Some(header) = loops.innermost(block) else { continue };
        let parent = dominators.parent(block);
        let last = function.code[graph.instructions(parent)].last().map_or(Op::Nop, |it| it.op);
        if block == header {
            let entries = graph.predecessors(block).iter();
            let entries = entries
                .filter(|&&from| dominators.dominates(parent, from))
                .filter(|&&from| !dominators.dominates(block, from));
            let falls_in = parent.0 + 1 == block.0 && !last.is_terminator();
            facts[block.index()].has_front = falls_in && entries.count() == 1;
            continue;
        }
        // The test that ends a loop is passed far more often than not.
        let stays_in_loop = |&next: &Block| {
            loops.innermost(next) == Some(header) || loops.parent(next) == Some(header)
        };
        let is_one_arm = matches!(last, Op::Branch { .. } | Op::Switch(_))
            && graph.predecessors(block) == [parent]
            && graph.successors(parent).iter().take(4).all(stays_in_loop);
        // After an inner loop, as many branches are open as before it.
        let before = match loops.innermost(parent) {
            Some(inner) if inner != header => dominators.parent(inner),
            _ => parent,
        };
        facts[block.index()].branches = facts[before.index()].branches + u32::from(is_one_arm);
    }
    facts
}
