//! Moves constants, and loads that cannot change, in front of the loops that use them. The VM has
//! no immediate operands, so in `while (i < 100) i += 2` each would cost an instruction every pass.
//! Once the types are known, the same goes for arithmetic, as `row * width` in a loop over columns.

use std::cell::LazyCell;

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
    /// For a loop's header: where code runs just before the loop, if there is one such place.
    front: Option<usize>,
    hoisted: u32,
}

fn run(function: &mut Function, _: &mut Context) {
    // A generator would have to save each value.
    if function.generator_slots.is_none() && !Cycles::new(function).is_empty() {
        hoist(function, Op::is_invariant);
    }
}

/// Tells whether anything moved. `is_wanted` picks from the pure operations.
pub fn hoist(function: &mut Function, is_wanted: impl Fn(Op) -> bool) -> bool {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let loops = Loops::new(&graph, &dominators);
    let mut facts = block_facts(function, &graph, &dominators, &loops);
    let writes = function.write_counts();
    let changes = LazyCell::new(|| Changes::new(function, &writes, &graph, &dominators, &loops));
    let mut written_in = vec![Block::ENTRY; writes.len()];
    let (mut hoisted, mut old_places) = (Vec::new(), Vec::new());
    for &block in dominators.order() {
        for index in graph.instructions(block) {
            let inst = function.code[index];
            let Some(dst) = inst.dst else { continue };
            written_in[dst.index()] = block;
            let args = function.args(&inst);
            if !is_wanted(inst.op) || writes[dst.index()] > 1 {
                continue;
            }
            let is_ready_before = |header, arg: &Reg| match writes[arg.index()] {
                0 | 1 => !dominators.dominates(header, written_in[arg.index()]),
                _ => inst.op.is_pure_arithmetic() && !changes.happen_in(header, *arg),
            };
            let (mut from, mut outermost) = (block, None);
            let headers = std::iter::successors(loops.innermost(block), |&it| loops.parent(it));
            for header in headers.take(MAX_LEVELS) {
                let BlockFacts { front: Some(front), hoisted, .. } = facts[header.index()] else {
                    break;
                };
                if hoisted >= MAX_HOISTED_PER_LOOP
                    || facts[from.index()].branches > MAX_BRANCHES
                    || !args.iter().all(|arg| is_ready_before(header, arg))
                {
                    break;
                }
                (from, outermost) = (dominators.parent(header), Some((header, front)));
            }
            if let Some((header, front)) = outermost {
                facts[header.index()].hoisted += 1;
                written_in[dst.index()] = from;
                hoisted.push((front, inst));
                old_places.push(index);
            }
        }
    }
    for &index in &old_places {
        function.code[index].remove();
    }
    function.insert(hoisted);
    !old_places.is_empty()
}

/// Where the registers that have several writes get them.
struct Changes {
    /// Sorted.
    writes: Vec<(Reg, Block)>,
    /// For each header, its loop's first and last block in code order.
    spans: Vec<(Block, Block)>,
}

impl Changes {
    fn new(
        function: &Function,
        write_counts: &[u32],
        graph: &Graph,
        dominators: &Dominators,
        loops: &Loops,
    ) -> Self {
        let mut writes = Vec::new();
        let mut spans: Vec<_> = graph.blocks().map(|block| (block, block)).collect();
        // Backwards, a loop is complete by the time that its header widens the next one out.
        for &block in dominators.order().iter().rev() {
            if let Some(header) = loops.parent(block) {
                let (inner, outer) = (spans[block.index()], spans[header.index()]);
                spans[header.index()] = (outer.0.min(inner.0), outer.1.max(inner.1));
            }
            for inst in &function.code[graph.instructions(block)] {
                let variables = function.writes(inst).filter(|it| write_counts[it.index()] > 1);
                writes.extend(variables.map(|register| (register, block)));
            }
        }
        writes.sort_unstable();
        Self { writes, spans }
    }

    fn happen_in(&self, header: Block, register: Reg) -> bool {
        let (first, last) = self.spans[header.index()];
        let next = self.writes.partition_point(|&write| write < (register, first));
        self.writes.get(next).is_some_and(|&write| write <= (register, last))
    }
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
            let end = graph.instructions(parent).end;
            let front = match last {
                Op::Jump(_) if graph.successors(parent) == [block] => Some(end - 1),
                _ if parent.0 + 1 == block.0 && !last.is_terminator() => Some(end),
                _ => None,
            };
            facts[block.index()].front = front.filter(|_| entries.count() == 1);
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
