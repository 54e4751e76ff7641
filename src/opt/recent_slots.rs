//! What the slots that can change are known to hold, for as long as no other code can have run.
//! So `count = count + 1; return count` and `next === null ? a : next` load their variable once.

use smallvec::SmallVec;

use crate::ir::Reg;

/// They are searched one by one.
const MAX_KNOWN: usize = 4;

#[derive(Default)]
pub struct RecentSlots(SmallVec<[(Slot, Reg); MAX_KNOWN]>);

#[derive(Clone, Copy, PartialEq)]
pub struct Slot {
    pub environment: Reg,
    pub index: u16,
}

impl RecentSlots {
    /// Returns a register that has the slot's value already, or else notes that `dst` has it.
    pub fn load(&mut self, slot: Slot, dst: Reg) -> Option<Reg> {
        let known = self.0.iter().find(|(it, _)| *it == slot).map(|&(_, value)| value);
        if known.is_none() {
            self.remember(slot, dst);
        }
        known
    }

    pub fn remember(&mut self, slot: Slot, value: Reg) {
        if self.0.len() == MAX_KNOWN {
            self.0.remove(0);
        }
        self.0.push((slot, value));
    }

    /// Two registers may hold one environment, so a store counts for this slot of each.
    pub fn forget(&mut self, index: u16) {
        self.0.retain(|(it, _)| it.index != index);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
