//! Merges the two sides of a `Move` into one register wherever they are never live together, so
//! that the move disappears.

use crate::ir::{Function, LiveRange, Liveness, Op, Reg};

/// Merging takes time in proportion to the ranges, so past this many a move is left as it is.
const MAX_RANGES: usize = 128;

/// For each register, the one that stands for its group. Only that one still has live ranges.
pub fn coalesce(function: &Function, liveness: &mut Liveness) -> Vec<Reg> {
    let mut leaders: Vec<_> = (0..function.register_count).map(Reg).collect();
    for inst in function.code.iter().filter(|inst| matches!(inst.op, Op::Move)) {
        let Some(dst) = inst.dst else { continue };
        let (to, from) = (leader(&mut leaders, dst), leader(&mut leaders, function.args(inst)[0]));
        let Ok([kept, merged]) = liveness.ranges.get_disjoint_mut([to.index(), from.index()])
        else {
            continue;
        };
        if kept.len() + merged.len() <= MAX_RANGES && are_disjoint(kept, merged) {
            kept.append(merged);
            kept.sort_unstable_by_key(|range| std::cmp::Reverse(range.start));
            leaders[from.index()] = to;
        }
    }
    for register in (0..function.register_count).map(Reg) {
        leaders[register.index()] = leader(&mut leaders, register);
    }
    leaders
}

fn leader(leaders: &mut [Reg], mut register: Reg) -> Reg {
    while leaders[register.index()] != register {
        // Halves the path for the next search.
        leaders[register.index()] = leaders[leaders[register.index()].index()];
        register = leaders[register.index()];
    }
    register
}

/// Both lists run from the last range to the first.
fn are_disjoint(mut left: &[LiveRange], mut right: &[LiveRange]) -> bool {
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if a.start > b.end {
            left = left_rest;
        } else if b.start > a.end {
            right = right_rest;
        } else {
            return false;
        }
    }
    true
}
