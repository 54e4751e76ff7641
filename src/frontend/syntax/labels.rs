//! Labels and the jumps to them → a count of swc's work, which has a limit.
//! At each `break a`, swc looks for `a` among all the open labels, outermost first.

use rustc_hash::FxHashMap;
use swc_common::Span;

use super::{dialect, lexing, limits::MAX_LABEL_SEARCH, offset, outline::Fault};

/// Inside this many labels or fewer, a jump is cheap, and not counted.
pub const SHALLOW: u16 = 256;

/// The count for one top-level statement.
#[derive(Clone, Default)]
pub struct LabelSearch<'a> {
    /// How many labels are around each deep label.
    depths: FxHashMap<&'a str, usize>,
    steps: usize,
}

impl<'a> LabelSearch<'a> {
    #[cold]
    pub fn define(&mut self, text: &'a str, colon: Span, depth: u16) {
        let label = dialect::last_word(text[..offset(colon.lo) as usize].trim_end());
        self.depths.insert(label, depth.into());
    }

    #[cold]
    pub fn jump(&mut self, text: &str, keyword: Span) -> Result<(), Fault> {
        let label = lexing::token_after(text, keyword).span;
        let label = text.get(offset(label.lo) as usize..offset(label.hi) as usize);
        self.steps += label.and_then(|it| self.depths.get(it)).unwrap_or(&0);
        if self.steps > MAX_LABEL_SEARCH { Err(Fault::TooManyJumps) } else { Ok(()) }
    }
}
