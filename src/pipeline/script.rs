//! Source text → compiled units, on all threads.
//!
//! A bundle is thousands of top-level statements that share only global variables. So each thread
//! takes a [segment](segments) of the text, parses it, lowers it while its AST is still in the cache,
//! and drops that AST. A top-level `let`, `const` or `class` is visible to all statements, so a
//! script that has one is a single stretch. A long stretch is [split](super::split) at its functions.
//! The result depends on neither.

use std::ops::Range;

use super::{
    nest::{Compiled, Compiler},
    segments::{self, SEGMENT_BYTES},
    stretch::{Outcome, Parsed, Stretch, opening_directives},
    threads,
};
use crate::{
    error::Problem,
    frontend::{
        scope::Directives,
        syntax::{self, Skipping},
    },
};

/// The tree of a shorter stretch takes little memory, and other threads have segments of their own.
const MIN_SPLIT_BYTES: u32 = 96 << 10;

/// Why a script is not compiled in segments.
enum Stop {
    Problem(Problem),
    LexicalDeclaration,
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

impl Compiler<'_> {
    /// The units of the script in source order, or its first error.
    pub fn script(self) -> Result<Vec<Compiled>, Problem> {
        syntax::check_text(self.text)?;
        syntax::with_parser_stack(|| {
            let given = Directives { strict: self.options.strict, ..Directives::default() };
            let whole = Stretch::all_of(self.text, opening_directives(self.text, given));
            match self.in_segments(whole) {
                Ok(units) => Ok(units),
                Err(Stop::Problem(problem)) => Err(problem),
                Err(Stop::LexicalDeclaration) => {
                    let parsed = self.parse(whole, is_long(whole).then_some(0))?;
                    Ok(vec![self.compile(whole, parsed)?.0])
                }
            }
        })
    }

    /// For the source of a runtime helper.
    pub fn helper(self) -> Result<Compiled, Problem> {
        let whole = Stretch::all_of(self.text, Directives::HELPER);
        syntax::with_parser_stack(|| Ok(self.compile(whole, self.parse(whole, None)?)?.0))
    }

    fn in_segments(self, whole: Stretch) -> Result<Vec<Compiled>, Stop> {
        let (mut units, mut start) = (Vec::new(), 0);
        while let Some(failed) = self.compile_segments(Stretch { start, ..whole }, &mut units) {
            // A wrong guess, or a real error. A parser that sees the rest of the text can tell.
            let stretch =
                Stretch { start: failed.start, end: failed.end, is_whole: false, ..whole };
            let split_from = if is_long(stretch) { failed.start } else { failed.end };
            let (unit, outcome) = self.independent_unit(stretch, Some(split_from))?;
            units.push(unit);
            start = outcome.next_start;
        }
        if units.is_empty() {
            units.push(self.independent_unit(whole, None)?.0);
        }
        Ok(units)
    }

    /// Compiles segments in parallel, up to the first that fails, which it returns.
    fn compile_segments(self, rest: Stretch, units: &mut Vec<Compiled>) -> Option<Range<u32>> {
        let results = threads::map_with_parsers(
            segments::segments(self.text, rest.start),
            1 + (rest.end - rest.start).div_ceil(SEGMENT_BYTES) as usize,
            |segment| self.compile_segment(&segment, rest.directives).ok_or(segment),
            Result::is_err,
        );
        for result in results {
            match result {
                Ok(unit) => units.push(unit),
                Err(segment) => return Some(segment),
            }
        }
        None
    }

    fn compile_segment(self, segment: &Range<u32>, directives: Directives) -> Option<Compiled> {
        let Range { start, end } = *segment;
        let stretch =
            Stretch { text: &self.text[..end as usize], start, end, directives, is_whole: false };
        let (unit, outcome) =
            self.independent_unit(stretch, is_long(stretch).then_some(start)).ok()?;
        segments::ends_cleanly(self.text, segment, outcome.last_end).then_some(unit)
    }

    fn independent_unit(
        self,
        stretch: Stretch,
        split_from: Option<u32>,
    ) -> Result<(Compiled, Outcome), Stop> {
        let parsed = self.parse(stretch, split_from)?;
        if parsed.outcome.has_lexical_declaration {
            return Err(Stop::LexicalDeclaration);
        }
        match self.compile(stretch, parsed)? {
            // A wrong guess at the end of a body has hidden it.
            (_, outcome) if outcome.has_lexical_declaration => Err(Stop::LexicalDeclaration),
            compiled => Ok(compiled),
        }
    }

    fn parse(self, stretch: Stretch, split_from: Option<u32>) -> Result<Parsed, Problem> {
        match split_from.map(|from| stretch.parse(Skipping::From(from))) {
            Some(Ok(parsed)) => Ok(parsed),
            _ => stretch.parse(Skipping::Nothing),
        }
    }

    fn compile(self, stretch: Stretch, mut parsed: Parsed) -> Result<(Compiled, Outcome), Problem> {
        if !parsed.skipped.is_empty() {
            if let Some((lowered, outcome)) = self.lower_split(stretch, parsed) {
                return Ok((self.optimize(lowered)?, outcome));
            }
            parsed = stretch.parse(Skipping::Nothing)?;
        }
        let outcome = parsed.outcome;
        Ok((self.optimize(self.lower(stretch, parsed)?)?, outcome))
    }
}

fn is_long(stretch: Stretch) -> bool {
    stretch.end - stretch.start >= MIN_SPLIT_BYTES
}
