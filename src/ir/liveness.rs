//! Where each register holds a value that may still be read. Instruction `i` reads at position
//! `2i + 1` and writes at `2i + 2`, so a result can take the place of an operand that dies.

use smallvec::SmallVec;

use super::{
    Function, Reg,
    blocks::{Blocks, Groups},
};

/// Positions from `start` to `end`, both included. Position 0 is the function's entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiveRange {
    pub start: u32,
    pub end: u32,
}

pub struct Liveness {
    /// Each register's disjoint ranges, the last in the code first.
    pub ranges: Vec<SmallVec<[LiveRange; 2]>>,
    /// Pure instructions whose result nothing reads. The ranges leave them out.
    pub dead: Vec<usize>,
    /// A register that some path reads before anything writes it.
    pub unwritten: Option<Reg>,
}

/// Thousands of variables across thousands of blocks would take quadratic time. Past this many
/// steps per instruction, the remaining ones count as live everywhere.
const STEPS_PER_INSTRUCTION: usize = 32;
const FREE_STEPS: usize = 1 << 20;
const NONE: u32 = u32::MAX;

/// A register that is live at the end of a block.
#[derive(Clone, Copy, Default)]
struct LiveOut {
    register: u32,
    /// A handler reads it, so it is live at every point of the block.
    throughout: bool,
}

impl Liveness {
    pub const fn read_position(instruction: usize) -> u32 {
        2 * instruction as u32 + 1
    }

    pub fn new(function: &Function) -> Self {
        let blocks = Blocks::new(function);
        let ranges = vec![SmallVec::new(); function.register_count as usize];
        let mut liveness = Self { ranges, dead: Vec::new(), unwritten: None };
        let (live_out, untraced) = liveness.trace_between_blocks(function, &blocks);
        liveness.build_ranges(function, &blocks, &live_out, untraced);
        liveness
    }

    /// Follows each register backwards from the blocks that read it to the blocks that write it.
    /// Also returns the registers that it had no time for.
    fn trace_between_blocks(
        &mut self,
        function: &Function,
        blocks: &Blocks,
    ) -> (Groups<LiveOut>, Vec<u32>) {
        let [readers, writers] = readers_and_writers(function, blocks);
        let mut writers = writers.into_iter().peekable();
        let budget = FREE_STEPS + STEPS_PER_INSTRUCTION * function.code.len();
        // Each of these holds the last register that the block was marked for.
        let mut marks = vec![
            BlockMarks { writes: NONE, live_in: NONE, live_out: NONE };
            blocks.count() as usize
        ];
        let (mut live_out, mut untraced, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        for readers in readers.chunk_by(|a, b| a.0 == b.0) {
            let register = readers[0].0;
            if live_out.len() > budget {
                untraced.push(register);
                continue;
            }
            while let Some((_, block)) = writers.next_if(|writer| writer.0 == register) {
                marks[block as usize].writes = register;
            }
            pending.extend(readers.iter().map(|&(_, block)| block));
            while let Some(block) = pending.pop() {
                if std::mem::replace(&mut marks[block as usize].live_in, register) == register {
                    continue;
                }
                if block == 0 {
                    self.unwritten = Some(Reg(register));
                }
                for edge in blocks.edges_into(block) {
                    let from = &mut marks[edge.from as usize];
                    if std::mem::replace(&mut from.live_out, register) != register
                        || edge.is_exceptional
                    {
                        live_out.push((
                            edge.from,
                            LiveOut { register, throughout: edge.is_exceptional },
                        ));
                    }
                    if from.writes != register || edge.is_exceptional {
                        pending.push(edge.from);
                    }
                }
            }
        }
        (Groups::new(blocks.count() as usize, &live_out), untraced)
    }

    /// Walks the code backwards. A read opens a range to the start of the block; a write trims it.
    fn build_ranges(
        &mut self,
        function: &Function,
        blocks: &Blocks,
        live_out: &Groups<LiveOut>,
        untraced: Vec<u32>,
    ) {
        const EVERY_BLOCK: u32 = NONE - 1;
        let mut pinned_in = vec![NONE; function.register_count as usize];
        for register in untraced {
            pinned_in[register as usize] = EVERY_BLOCK;
            self.extend(register as usize, 0, Self::read_position(function.code.len()));
        }
        for block in (0..blocks.count()).rev() {
            let instructions = blocks.instructions(block);
            let start = Self::read_position(instructions.start);
            for out in live_out.get(block) {
                self.extend(
                    out.register as usize,
                    start,
                    Self::read_position(instructions.end) - 1,
                );
                if out.throughout {
                    pinned_in[out.register as usize] = block;
                }
            }
            for index in instructions.rev() {
                let inst = &function.code[index];
                let (read, write) = (Self::read_position(index), Self::read_position(index) + 1);
                if inst.op.is_pure() && inst.dst.is_some_and(|dst| !self.is_live(dst, write)) {
                    self.dead.push(index);
                    continue;
                }
                function.for_each_write(inst, |register| {
                    if ![block, EVERY_BLOCK].contains(&pinned_in[register.index()]) {
                        self.start_at(register, write);
                    }
                });
                function
                    .reads(inst)
                    .iter()
                    .for_each(|register| self.extend(register.index(), start, read));
            }
        }
    }

    fn is_live(&self, register: Reg, position: u32) -> bool {
        self.ranges[register.index()].last().is_some_and(|range| range.start <= position)
    }

    fn extend(&mut self, register: usize, start: u32, end: u32) {
        match self.ranges[register].last_mut() {
            Some(next) if next.start <= end + 1 => next.start = next.start.min(start),
            _ => self.ranges[register].push(LiveRange { start, end }),
        }
    }

    fn start_at(&mut self, register: Reg, write: u32) {
        match self.ranges[register.index()].last_mut() {
            Some(range) if range.start <= write => range.start = write,
            _ => self.extend(register.index(), write, write),
        }
    }
}

#[derive(Clone, Copy)]
struct BlockMarks {
    writes: u32,
    live_in: u32,
    live_out: u32,
}

/// Sorted pairs of a register and a block: the blocks that read a value from before the block, and
/// the blocks that write those same registers. Most registers never leave their block.
fn readers_and_writers(function: &Function, blocks: &Blocks) -> [Vec<(u32, u32)>; 2] {
    let count = function.register_count as usize;
    // The last block that wrote each register, and the last that read it from outside.
    let mut last = vec![(NONE, NONE); count];
    let (mut readers, mut writers) = (Vec::new(), Vec::with_capacity(function.code.len()));
    for block in 0..blocks.count() {
        for inst in &function.code[blocks.instructions(block)] {
            for register in function.reads(inst) {
                let (written_in, read_in) = &mut last[register.index()];
                if *written_in != block && std::mem::replace(read_in, block) != block {
                    readers.push((register.0, block));
                }
            }
            function.for_each_write(inst, |register| {
                last[register.index()].0 = block;
                writers.push((register.0, block));
            });
        }
    }
    writers.retain(|&(register, _)| last[register as usize].1 != NONE);
    readers.sort_unstable();
    writers.sort_unstable();
    [readers, writers]
}
