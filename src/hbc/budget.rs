//! Keeps the work of reading a whole file in proportion to its size. Parts of a file may overlap,
//! so a small crafted one could name the same bytes without end.

use super::{BytecodeError, BytecodeFile};

const STEPS_PER_BYTE: usize = 256;
/// Two bytes can honestly stand for thousands of `null`s, and many arrays can share them. The largest
/// source asks for fewer steps than this.
const FREE_STEPS: usize = 1 << 28;

pub struct Budget(usize);

impl Budget {
    pub fn new(file: &BytecodeFile) -> Self {
        Self(file.bytes.len().saturating_mul(STEPS_PER_BYTE).saturating_add(FREE_STEPS))
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), BytecodeError> {
        let left = self.0.checked_sub(steps);
        self.0 = left.ok_or_else(|| BytecodeError::damaged("its parts overlap too much"))?;
        Ok(())
    }
}
