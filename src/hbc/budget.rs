//! Keeps the work of reading a whole file in proportion to its size. Parts of a file may overlap,
//! so a small crafted one could name the same bytes without end.

use super::{BytecodeError, BytecodeFile};

/// No compiler's output comes near this many steps for each of its bytes.
const STEPS_PER_BYTE: usize = 256;

pub struct Budget(usize);

impl Budget {
    pub fn new(file: &BytecodeFile) -> Self {
        Self(file.bytes.len().saturating_mul(STEPS_PER_BYTE))
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), BytecodeError> {
        let left = self.0.checked_sub(steps);
        self.0 = left.ok_or_else(|| BytecodeError::damaged("its parts overlap too much"))?;
        Ok(())
    }
}
