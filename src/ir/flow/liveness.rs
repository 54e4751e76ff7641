//! Where each register holds a value that may still be read.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    Block, Graph,
    sets::{Set, Sets},
};
use crate::ir::{Function, Inst, Reg};

const NONE: u32 = u32::MAX;

/// It holds for as long as the blocks stay where they are, and no read is added.
pub struct Liveness {
    pub graph: Graph,
    sets: Sets,
    /// The registers whose value passes from one block to another. Most never do.
    crossing: Vec<Reg>,
    /// For each register, its index in `crossing`, which is its number in the sets.
    numbers: Vec<u32>,
    blocks: Vec<BlockSets>,
}

#[derive(Clone, Copy, Default)]
struct BlockSets {
    /// Read before the block writes them.
    read: Set,
    written: Set,
    live_in: Set,
    live_out: Set,
}

/// From the first position at which a register is live or written to the last. Instruction `i`
/// reads at `2i + 1` and writes at `2i + 2`, so a result can take the place of an operand that dies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Life {
    pub start: u32,
    pub end: u32,
}

impl Life {
    pub const NONE: Self = Self { start: NONE, end: 0 };

    pub const fn read_position(instruction: usize) -> u32 {
        2 * instruction as u32 + 1
    }

    pub const fn write_position(instruction: usize) -> u32 {
        Self::read_position(instruction) + 1
    }

    pub const fn instruction_at(position: u32) -> usize {
        (position as usize - 1) / 2
    }

    #[inline]
    pub fn cover(&mut self, position: u32) {
        *self = Self { start: self.start.min(position), end: self.end.max(position) };
    }
}

impl Liveness {
    pub fn new(function: &Function) -> Self {
        let graph = Graph::new(function);
        let blocks = vec![BlockSets::default(); graph.len()];
        let numbers = vec![NONE; function.register_count as usize];
        let mut liveness =
            Self { graph, sets: Sets::new(0), crossing: Vec::new(), numbers, blocks };
        // With one block nothing crosses, but the verifier must still see a register left unwritten.
        if liveness.graph.len() > 1 || cfg!(debug_assertions) {
            liveness.find_reads_and_writes(function);
            liveness.solve();
        }
        liveness
    }

    fn find_reads_and_writes(&mut self, function: &Function) {
        // For each register, the last block that read or wrote it.
        let mut seen_in = vec![NONE; self.numbers.len()];
        let mut reads = Vec::with_capacity(function.code.len() / 2);
        let mut writes = Vec::with_capacity(function.code.len());
        for block in self.graph.blocks() {
            for inst in &function.code[self.graph.instructions(block)] {
                for &register in function.reads(inst) {
                    if std::mem::replace(&mut seen_in[register.index()], block.0) != block.0 {
                        reads.push((block, self.number(register)));
                    }
                }
                function.for_each_write(inst, |register| {
                    seen_in[register.index()] = block.0;
                    writes.push((block, register));
                });
            }
        }
        self.sets = Sets::new(self.crossing.len());
        for share in reads.chunk_by(|a, b| a.0 == b.0) {
            self.blocks[share[0].0.index()].read = self.sets.of(share.iter().map(|it| it.1));
        }
        for share in writes.chunk_by(|a, b| a.0 == b.0) {
            self.blocks[share[0].0.index()].written = self.set_of(share.iter().map(|it| it.1));
        }
    }

    /// Those of the registers that cross blocks.
    #[inline]
    fn set_of(&mut self, registers: impl Iterator<Item = Reg>) -> Set {
        let numbers = registers.map(|register| self.numbers[register.index()]);
        self.sets.of(numbers.filter(|&number| number != NONE))
    }

    fn number(&mut self, register: Reg) -> u32 {
        if self.numbers[register.index()] == NONE {
            self.numbers[register.index()] = self.crossing.len() as u32;
            self.crossing.push(register);
        }
        self.numbers[register.index()]
    }

    /// One walk backwards settles all but the cycles. Of those, the outer ones go first, so that
    /// an inner one is not worked through again for each that lies around it.
    fn solve(&mut self) {
        let mut stale = Vec::new();
        for block in self.graph.blocks().rev() {
            if self.update(block) {
                stale.extend(self.graph.predecessors(block).iter().filter(|&&from| from >= block));
            }
        }
        if stale.is_empty() {
            return;
        }
        let depths = self.graph.cycle_depths();
        let mut is_queued = vec![false; self.graph.len()];
        let mut queue = BinaryHeap::new();
        loop {
            for block in stale.drain(..) {
                let block: Block = block;
                if !std::mem::replace(&mut is_queued[block.index()], true) {
                    queue.push((Reverse(depths[block.index()]), block));
                }
            }
            let Some((_, block)) = queue.pop() else { return };
            is_queued[block.index()] = false;
            if self.update(block) {
                stale.extend(self.graph.predecessors(block));
            }
        }
    }

    /// Tells whether more is live at the start of the block than was known.
    fn update(&mut self, block: Block) -> bool {
        let BlockSets { read, written, live_in: known, .. } = self.blocks[block.index()];
        let mut live_out = Set::EMPTY;
        for next in self.graph.successors(block) {
            live_out = self.sets.union(live_out, self.blocks[next.index()].live_in);
        }
        let passing = self.sets.difference(live_out, written);
        let live_in = self.sets.union(passing, read);
        let live_in = self.sets.union(live_in, self.live_throughout(block));
        self.blocks[block.index()] = BlockSets { read, written, live_in, live_out };
        live_in != known
    }

    /// What the block's handler reads.
    fn live_throughout(&self, block: Block) -> Set {
        self.graph.handler(block).map_or(Set::EMPTY, |handler| self.blocks[handler.index()].live_in)
    }

    pub fn crosses_blocks(&self, register: Reg) -> bool {
        self.numbers[register.index()] != NONE
    }

    #[inline]
    fn contains(&self, set: Set, register: Reg) -> bool {
        self.crosses_blocks(register) && self.sets.contains(set, self.numbers[register.index()])
    }

    pub fn is_live_at_start(&self, register: Reg, block: Block) -> bool {
        self.contains(self.blocks[block.index()].live_in, register)
    }

    pub fn is_live_at_end(&self, register: Reg, block: Block) -> bool {
        self.contains(self.blocks[block.index()].live_out, register)
    }

    pub fn is_live_throughout(&self, register: Reg, block: Block) -> bool {
        self.contains(self.live_throughout(block), register)
    }

    fn registers(&self, set: Set) -> Vec<Reg> {
        let mut numbers = Vec::new();
        self.sets.list(set, &mut numbers);
        numbers.into_iter().map(|number| self.crossing[number as usize]).collect()
    }

    /// The registers that some path reads before anything writes them.
    pub fn unwritten(&self) -> Vec<Reg> {
        self.registers(self.blocks[Block::ENTRY.index()].live_in)
    }

    /// The registers that keep a value across any of these instructions, each of which ends a block.
    pub fn live_across(&mut self, function: &Function, instructions: &[usize]) -> Vec<Reg> {
        let mut across = Set::EMPTY;
        for &index in instructions {
            let block = self.graph.block_of(index);
            let written = self.set_of(function.writes(&function.code[index]));
            let kept = self.sets.difference(self.blocks[block.index()].live_out, written);
            across = self.sets.union(across, kept);
            across = self.sets.union(across, self.live_throughout(block));
        }
        self.registers(across)
    }

    /// For each register.
    pub fn lives(&mut self, function: &Function) -> Vec<Life> {
        let mut lives = vec![Life::NONE; function.register_count as usize];
        for (index, inst) in function.code.iter().enumerate() {
            for register in function.reads(inst) {
                lives[register.index()].cover(Life::read_position(index));
            }
            function.for_each_write(inst, |register| {
                lives[register.index()].cover(Life::write_position(index));
            });
        }
        // With no way back, each path from a write to a read lies between the two.
        if !function.may_loop {
            return lives;
        }
        let mut cover = Cover { sets: &mut self.sets, seen: Set::EMPTY, new: Vec::new() };
        for block in self.graph.blocks() {
            let start = Life::read_position(self.graph.instructions(block).start);
            for &number in cover.first_seen(self.blocks[block.index()].live_in) {
                lives[self.crossing[number as usize].index()].cover(start);
            }
        }
        cover.seen = Set::EMPTY;
        for block in self.graph.blocks().rev() {
            let end = (Life::read_position(self.graph.instructions(block).end) - 1).max(1);
            for &number in cover.first_seen(self.blocks[block.index()].live_out) {
                lives[self.crossing[number as usize].index()].cover(end);
            }
        }
        lives
    }
}

/// Meets each number of a row of sets only once.
struct Cover<'a> {
    sets: &'a mut Sets,
    seen: Set,
    new: Vec<u32>,
}

impl Cover<'_> {
    fn first_seen(&mut self, set: Set) -> &[u32] {
        let new = self.sets.difference(set, self.seen);
        self.seen = self.sets.union(self.seen, new);
        self.new.clear();
        self.sets.list(new, &mut self.new);
        &self.new
    }
}

/// What is live at each step of a walk backwards through the blocks.
pub struct LiveNow<'a> {
    liveness: &'a Liveness,
    pub block: Block,
    /// For each register, the last block that changed it, and whether that left it live.
    changes: Vec<(Block, bool)>,
}

impl<'a> LiveNow<'a> {
    pub fn new(liveness: &'a Liveness) -> Self {
        let changes = vec![(Block(NONE), false); liveness.numbers.len()];
        Self { liveness, block: Block::ENTRY, changes }
    }

    #[inline(always)]
    pub fn contains(&self, register: Reg) -> bool {
        match self.changes[register.index()] {
            (block, is_live) if block == self.block => {
                is_live || self.liveness.is_live_throughout(register, block)
            }
            _ => self.liveness.is_live_at_end(register, self.block),
        }
    }

    #[inline(always)]
    pub fn step_back_over(&mut self, inst: &Inst, function: &Function) {
        function.for_each_write(inst, |register| {
            self.changes[register.index()] = (self.block, false);
        });
        for register in function.reads(inst) {
            self.changes[register.index()] = (self.block, true);
        }
    }
}
