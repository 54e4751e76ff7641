//! Counts each byte of a file once, for whoever names it first. Functions share bodies, and
//! strings and literals overlap, so their plain sizes add up to more than the file.

use crate::{
    BytecodeError,
    hbc::{Budget, BytecodeFile},
};

pub struct Ledger<'a> {
    file: &'a [u8],
    is_counted: Vec<bool>,
    pub budget: Budget,
}

impl<'a> Ledger<'a> {
    pub fn new(file: &BytecodeFile<'a>) -> Self {
        let is_counted = vec![false; file.bytes.len()];
        Self { file: file.bytes, is_counted, budget: Budget::new(file) }
    }

    /// How many bytes of `part`, a slice of the file, were not counted before.
    pub fn count(&mut self, part: &'a [u8]) -> Result<usize, BytecodeError> {
        self.budget.spend(part.len())?;
        let Some(start) = part.first().and_then(|first| self.file.element_offset(first)) else {
            return Ok(0);
        };
        let flags = self.is_counted[start..][..part.len()].iter_mut();
        Ok(flags.map(|is_counted| usize::from(!std::mem::replace(is_counted, true))).sum())
    }
}
