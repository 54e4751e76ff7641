//! A function's basic blocks and the edges between them.
//!
//! A block in a `try` may throw at any instruction, the first included. So its handler is a
//! successor of the block, and also of each block that leads into it. What comes before the first
//! instruction that can throw is a block of its own: in `try { x = 1; f() }`, the handler sees the 1.

use std::ops::Range;

use crate::ir::{Function, Inst, Op, typed_index};

typed_index! {
    /// Blocks are numbered in code order.
    Block
}

impl Block {
    /// Nothing jumps to it, and it is in no `try`.
    pub const ENTRY: Self = Self(0);
}

pub struct Graph {
    /// Each block, and then one that starts where the code ends.
    blocks: Vec<Extent>,
    successors: Vec<Block>,
    predecessors: Vec<Block>,
}

/// Where a block's share of the code and of the edges starts.
#[derive(Clone, Copy, Default)]
struct Extent {
    instruction: u32,
    successor: u32,
    predecessor: u32,
    handler: Option<Block>,
}

impl Graph {
    pub fn new(function: &Function) -> Self {
        // More than half of all functions.
        if function.label_count == 0 && !function.can_suspend() {
            let end = Extent { instruction: function.code.len() as u32, ..Extent::default() };
            let blocks = vec![Extent::default(), end];
            return Self { blocks, successors: Vec::new(), predecessors: Vec::new() };
        }
        let (blocks, block_of_label) = split(function);
        let successors = Vec::with_capacity(2 * (blocks.len() - 2));
        let mut graph = Self { blocks, successors, predecessors: Vec::new() };
        graph.add_successors(function, &block_of_label);
        graph.add_predecessors();
        graph
    }

    fn add_successors(&mut self, function: &Function, block_of_label: &[Block]) {
        for from in self.blocks() {
            let code = self.instructions(from);
            let last = function.code[code.clone()].last().map_or(Op::Nop, |inst| inst.op);
            if let Some(handler) = self.handler(from) {
                self.successors.push(handler);
            }
            for label in function.targets(last) {
                self.add_edge(from, block_of_label[label.index()]);
            }
            if !last.is_terminator() && code.end < function.code.len() {
                self.add_edge(from, Block(from.0 + 1));
            }
            self.blocks[from.index() + 1].successor = self.successors.len() as u32;
        }
    }

    #[inline(always)]
    fn add_edge(&mut self, from: Block, to: Block) {
        self.successors.push(to);
        if let Some(handler) = self.handler(to).filter(|&it| Some(it) != self.handler(from)) {
            self.successors.push(handler);
        }
    }

    /// A counting sort of the edges.
    fn add_predecessors(&mut self) {
        for to in &self.successors {
            self.blocks[to.index()].predecessor += 1;
        }
        for block in 1..self.blocks.len() {
            self.blocks[block].predecessor += self.blocks[block - 1].predecessor;
        }
        self.predecessors = vec![Block::ENTRY; self.successors.len()];
        for from in self.blocks().rev() {
            for edge in self.range(from, |extent| extent.successor) {
                let free = &mut self.blocks[self.successors[edge].index()].predecessor;
                *free -= 1;
                self.predecessors[*free as usize] = from;
            }
        }
    }

    pub fn len(&self) -> usize {
        self.blocks.len() - 1
    }

    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = Block> + use<> {
        (0..self.len() as u32).map(Block)
    }

    pub fn instructions(&self, block: Block) -> Range<usize> {
        self.range(block, |extent| extent.instruction)
    }

    pub fn block_of(&self, instruction: usize) -> Block {
        Block(self.blocks.partition_point(|it| it.instruction as usize <= instruction) as u32 - 1)
    }

    pub fn handler(&self, block: Block) -> Option<Block> {
        self.blocks[block.index()].handler
    }

    /// A block may be listed twice.
    pub fn successors(&self, block: Block) -> &[Block] {
        &self.successors[self.range(block, |extent| extent.successor)]
    }

    /// In code order. A block may be listed twice.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[self.range(block, |extent| extent.predecessor)]
    }

    #[inline]
    fn range(&self, block: Block, start: impl Fn(&Extent) -> u32) -> Range<usize> {
        start(&self.blocks[block.index()]) as usize..start(&self.blocks[block.index() + 1]) as usize
    }

    /// For each block, whether any path leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.len()];
        let mut pending = vec![Block::ENTRY];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_reached[block.index()], true) {
                pending.extend(self.successors(block));
            }
        }
        is_reached
    }

    /// For each block, how many cycles lie around it in the code. Unlike [`Loops`](super::Loops),
    /// this counts those with several entries, which a generator's state machine has.
    pub fn cycle_depths(&self) -> Vec<u32> {
        // How the depth changes at each block.
        let mut steps = vec![0; self.len() + 1];
        // The first and last blocks of the outermost cycles further down, with the nearest on top.
        let mut later: Vec<(Block, Block)> = Vec::new();
        for first in self.blocks().rev() {
            let Some(mut last) = self.predecessors(first).last().copied().filter(|&it| it >= first)
            else {
                continue;
            };
            // In `while (a) while (b) {}`, the jump back to `a` comes from the top of the inner loop.
            while let Some((_, inner_last)) = later.pop_if(|(inner_first, _)| *inner_first <= last)
            {
                last = last.max(inner_last);
            }
            later.push((first, last));
            steps[first.index()] += 1;
            steps[last.index() + 1] -= 1;
        }
        let mut depth = 0u32;
        let mut depths = Vec::with_capacity(self.len());
        for &step in &steps[..self.len()] {
            depth = depth.saturating_add_signed(step);
            depths.push(depth);
        }
        depths
    }
}

/// A block is a label or a `Handler`, or both, and then instructions that run one after the other.
fn split(function: &Function) -> (Vec<Extent>, Vec<Block>) {
    let mut blocks = Vec::with_capacity(2 + 3 * function.label_count as usize);
    blocks.push(Extent::default());
    let mut block_of_label = vec![Block::ENTRY; function.label_count as usize];
    // Until every label is known, a block's handler is the number of a label.
    let mut handler = None;
    for (instruction, inst) in (0..).zip(&function.code) {
        let next = || function.code.get(instruction as usize + 1).map(|next| next.op);
        if handler.is_some() && inst.op.may_reach_handler() {
            start_throwing(&mut blocks, function, instruction, handler);
        }
        if !inst.op.shapes_flow() {
            continue;
        }
        match inst.op {
            Op::Nop => {}
            Op::Label(label) => {
                block_of_label[label.index()] = Block(blocks.len() as u32);
                blocks.push(Extent { instruction, ..Extent::default() });
            }
            Op::Handler(label) => {
                handler = label.map(|label| Block(label.0));
                if !matches!(
                    function.code[..instruction as usize],
                    [.., Inst { op: Op::Label(_), .. }]
                ) {
                    blocks.push(Extent { instruction, ..Extent::default() });
                }
            }
            _ if matches!(next(), None | Some(Op::Label(_) | Op::Handler(_))) => {}
            _ => blocks.push(Extent { instruction: instruction + 1, ..Extent::default() }),
        }
    }
    for block in &mut blocks {
        block.handler = block.handler.map(|label| block_of_label[label.index()]);
    }
    blocks.push(Extent { instruction: function.code.len() as u32, ..Extent::default() });
    (blocks, block_of_label)
}

/// Gives the block of this instruction its handler. Earlier writes stay in a block that has none.
fn start_throwing(
    blocks: &mut Vec<Extent>,
    function: &Function,
    instruction: u32,
    handler: Option<Block>,
) {
    let Some(current) = blocks.last_mut().filter(|block| block.handler.is_none()) else { return };
    let earlier = &function.code[current.instruction as usize..instruction as usize];
    if earlier.iter().any(|inst| inst.dst.is_some() || !function.written_args(inst).is_empty()) {
        blocks.push(Extent { instruction, handler, ..Extent::default() });
    } else {
        current.handler = handler;
    }
}
