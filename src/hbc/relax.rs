//! Decides which jumps need a four-byte address. Takes code in which every jump is short,
//! and widens the fewest that make all of them reach, in linear time.

/// The bytes that a jump gains when its address goes from one byte to four.
pub(super) const GROWTH: u32 = 3;

/// No short jump reaches further than this, in either direction.
const REACH: u32 = 128;

#[derive(Clone, Copy, Debug)]
pub(super) struct Jump {
    /// The addresses of the jump and of its target while every jump is short.
    pub from: u32,
    pub to: u32,
    pub is_long: bool,
}

impl Jump {
    /// Whether widening the jump at `address` moves this one's target further away.
    fn crosses(&self, address: u32) -> bool {
        (self.from.min(self.to)..self.from.max(self.to)).contains(&address)
    }

    /// How many more bytes may come between the jump and its target.
    fn slack(&self) -> i64 {
        let reach = if self.to > self.from { REACH - 1 } else { REACH };
        i64::from(reach) - i64::from(self.from.abs_diff(self.to))
    }
}

/// Widens jumps, given in order of address, and returns the addresses of those that grew.
///
/// Widening one jump may push another out of reach. Only a jump within `REACH` can be both
/// short and across it, so each widening looks at a bounded number of neighbours.
pub(super) fn relax(jumps: &mut [Jump]) -> Vec<u32> {
    let mut slack: Vec<i64> = jumps.iter().map(Jump::slack).collect();
    let mut pending: Vec<usize> =
        (0..jumps.len()).filter(|&index| !jumps[index].is_long && slack[index] < 0).collect();
    let mut grown = Vec::new();
    while let Some(index) = pending.pop() {
        let address = jumps[index].from;
        jumps[index].is_long = true;
        grown.push(address);
        let is_near = |&other: &usize| jumps[other].from.abs_diff(address) <= REACH;
        let before = (0..index).rev().take_while(is_near);
        for other in before.chain((index + 1..jumps.len()).take_while(is_near)) {
            if !jumps[other].is_long && slack[other] >= 0 && jumps[other].crosses(address) {
                slack[other] -= i64::from(GROWTH);
                if slack[other] < 0 {
                    pending.push(other);
                }
            }
        }
    }
    grown.sort_unstable();
    grown
}
