//! Keeps the work of reading a whole file in proportion to its size. Parts of a file may overlap,
//! so a small crafted one could name the same bytes without end.

use super::BytecodeError;

const STEPS_PER_BYTE: usize = 256;
/// Two bytes can honestly stand for thousands of `null`s, and many arrays can share them. The
/// largest source asks for fewer steps than this.
const FREE_STEPS: usize = 1 << 28;

pub(super) struct Budget {
    steps: usize,
    code_bytes: usize,
}

impl Budget {
    pub fn new(file_bytes: usize) -> Self {
        let steps = file_bytes.saturating_mul(STEPS_PER_BYTE).saturating_add(FREE_STEPS);
        Self { steps, code_bytes: file_bytes }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), BytecodeError> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(overlap)?;
        Ok(())
    }

    /// No compiler overlaps distinct bodies or jump tables, so together they fit in the file.
    pub fn claim_code(&mut self, bytes: usize) -> Result<(), BytecodeError> {
        self.code_bytes = self.code_bytes.checked_sub(bytes).ok_or_else(overlap)?;
        Ok(())
    }
}

fn overlap() -> BytecodeError {
    BytecodeError::damaged("its parts overlap too much")
}
