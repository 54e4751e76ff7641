//! Merges the two sides of a `Move` into one register, so that the move disappears. They can share
//! unless one is written while the other is live.

use crate::ir::{Block, Function, Life, Liveness, Op, Reg};

/// Each move costs a walk over the positions at which both sides may be live. Past this many, or
/// past this many members that cross blocks, the move stays.
const MAX_OVERLAP: u32 = 512;
const MAX_CROSSING_MEMBERS: u32 = 32;

/// For each register, the one that stands for its group. Only that one keeps a life.
pub fn coalesce(function: &Function, liveness: &Liveness, lives: &mut [Life]) -> Vec<Reg> {
    let mut moves = function.code.iter().filter(|inst| matches!(inst.op, Op::Move)).peekable();
    if moves.peek().is_none() {
        return (0..function.register_count).map(Reg).collect();
    }
    let members = (0..function.register_count).map(Reg).map(|register| Member {
        leader: register,
        next_crossing: None,
        first_crossing: liveness.crosses_blocks(register).then_some(register),
        crossing_count: liveness.crosses_blocks(register).into(),
    });
    let mut groups = Groups { function, liveness, members: members.collect() };
    for inst in moves {
        let Some(dst) = inst.dst else { continue };
        let (kept, merged) = (groups.leader(dst), groups.leader(function.args(inst)[0]));
        if kept != merged && groups.can_merge([kept, merged], lives) {
            groups.merge(kept, merged);
            let Life { start, end } = std::mem::replace(&mut lives[merged.index()], Life::NONE);
            lives[kept.index()].cover(start);
            lives[kept.index()].cover(end);
        }
    }
    (0..function.register_count).map(|register| groups.leader(Reg(register))).collect()
}

#[derive(Clone, Copy)]
struct Member {
    leader: Reg,
    /// A leader has a linked list of its group's members that cross blocks.
    first_crossing: Option<Reg>,
    next_crossing: Option<Reg>,
    crossing_count: u32,
}

struct Groups<'a> {
    function: &'a Function,
    liveness: &'a Liveness,
    members: Vec<Member>,
}

impl Groups<'_> {
    #[inline]
    fn leader(&mut self, mut register: Reg) -> Reg {
        while self.members[register.index()].leader != register {
            // Halves the path for the next search.
            let above = self.members[register.index()].leader;
            self.members[register.index()].leader = self.members[above.index()].leader;
            register = above;
        }
        register
    }

    fn crossing(&self, leader: Reg) -> impl Iterator<Item = Reg> {
        let first = self.members[leader.index()].first_crossing;
        std::iter::successors(first, |member| self.members[member.index()].next_crossing)
    }

    fn merge(&mut self, kept: Reg, merged: Reg) {
        let Member { first_crossing, crossing_count, .. } = self.members[merged.index()];
        if let Some(last) = self.crossing(merged).last() {
            self.members[last.index()].next_crossing = self.members[kept.index()].first_crossing;
            self.members[kept.index()].first_crossing = first_crossing;
            self.members[kept.index()].crossing_count += crossing_count;
        }
        self.members[merged.index()].leader = kept;
    }

    fn can_merge(&mut self, pair: [Reg; 2], lives: &[Life]) -> bool {
        let counts = pair.map(|leader| self.members[leader.index()].crossing_count);
        let [a, b] = pair.map(|leader| lives[leader.index()]);
        let (start, end) = (a.start.max(b.start), a.end.min(b.end));
        if counts[0] + counts[1] > MAX_CROSSING_MEMBERS || end > start.saturating_add(MAX_OVERLAP) {
            return false;
        } else if start > end {
            return true;
        }
        let (first, last) = (Life::instruction_at(start), Life::instruction_at(end));
        let graph = &self.liveness.graph;
        for block in (graph.block_of(first).0..=graph.block_of(last).0).map(Block) {
            let code = graph.instructions(block);
            let live = if code.end <= last + 1 {
                pair.map(|it| self.crossing(it).any(|it| self.liveness.is_live_at_end(it, block)))
            } else {
                [a, b].map(|life| life.end >= Life::write_position(last))
            };
            if self.clash_in(block, code.start.max(first)..code.end.min(last + 1), pair, live) {
                return false;
            }
        }
        true
    }

    /// Walks part of a block backwards. `live` is what holds for the two groups after that part.
    fn clash_in(
        &mut self,
        block: Block,
        code: std::ops::Range<usize>,
        pair: [Reg; 2],
        mut live: [bool; 2],
    ) -> bool {
        let (function, liveness) = (self.function, self.liveness);
        let for_handler =
            pair.map(|it| self.crossing(it).any(|it| liveness.is_live_throughout(it, block)));
        for inst in function.code[code].iter().rev() {
            let written = self.sides_of(function.writes(inst), pair);
            let read = self.sides_of(function.reads(inst).iter().copied(), pair);
            let is_copy = matches!(inst.op, Op::Move) && read.contains(&true);
            for (side, other) in [(0, 1), (1, 0)] {
                if written[side]
                    && !is_copy
                    && (live[other] || for_handler[other] || written[other])
                {
                    return true;
                }
            }
            live = [0, 1].map(|side| read[side] || (live[side] && !written[side]));
        }
        false
    }

    /// Which of the two groups have one of these registers.
    #[inline]
    fn sides_of(&mut self, registers: impl Iterator<Item = Reg>, pair: [Reg; 2]) -> [bool; 2] {
        let mut sides = [false; 2];
        for register in registers {
            let leader = self.leader(register);
            sides = [sides[0] || leader == pair[0], sides[1] || leader == pair[1]];
        }
        sides
    }
}
