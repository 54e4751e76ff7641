//! Source text → compiled units, on all threads.
//!
//! A bundle is thousands of top-level statements that share only global variables. So each thread
//! takes a [segment](segments) of the text, parses it, lowers it while its AST is still in the cache,
//! and drops that AST. A top-level `let`, `const` or `class` is visible to all statements, so a
//! script that has one is a single stretch. So is a small one that declares a global function.
//! A long stretch is [split](super::split) at its functions. The result depends on neither.

use std::ops::Range;

use super::{
    nest::{Compiled, Compiler},
    parsers,
    segments::{self, SEGMENT_BYTES},
    stretch::{Outcome, Parsed, Stretch, opening_directives},
};
use crate::{
    error::Problem,
    frontend::{
        scope::Directives,
        syntax::{self, Skipping},
    },
};

/// The tree of a shorter stretch takes little memory, and other threads have segments of their own.
const MIN_SPLIT_BYTES: u32 = 480 << 10;

/// Why a script is not compiled in segments.
enum Stop {
    Problem(Problem),
    SharedDeclaration,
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
                Err(Stop::SharedDeclaration) => Ok(vec![self.in_one_stretch(whole)?]),
            }
        })
    }

    /// For the source of a runtime helper.
    pub fn helper(self) -> Result<Compiled, Problem> {
        let whole = Stretch::all_of(self.text, Directives::HELPER);
        syntax::with_parser_stack(|| Ok(self.compile(whole, whole.parse(Skipping::Nothing)?)?.0))
    }

    fn in_one_stretch(self, whole: Stretch) -> Result<Compiled, Problem> {
        if let Some(parsed) = whole.parse_by_shortcut(skipping_if_long(whole), self.data)
            && let Ok((unit, _)) = self.compile(whole, parsed)
        {
            return Ok(unit);
        }
        Ok(self.compile(whole, parse(whole, skipping_if_long(whole))?)?.0)
    }

    fn in_segments(self, whole: Stretch) -> Result<Vec<Compiled>, Stop> {
        let (mut units, mut rest, mut wrong_guesses) = (Vec::new(), whole, 0);
        while let Some(failed) = self.compile_segments(rest, wrong_guesses, &mut units) {
            // A doubtful guess, or a real error. A parser can tell, once it sees the rest of the text.
            let stretch =
                Stretch { start: failed.start, end: failed.end, is_whole: false, ..whole };
            let split_from = if is_long(stretch) { failed.start } else { failed.end };
            let skipping = Skipping::From(split_from);
            let by_shortcut = stretch.parse_by_shortcut(skipping, self.data);
            let (unit, outcome) = match by_shortcut.map(|it| self.independent_unit(stretch, it)) {
                None | Some(Err(Stop::Problem(_))) => {
                    self.independent_unit(stretch, parse(stretch, skipping)?)?
                }
                Some(result) => result?,
            };
            units.push(unit);
            rest.start = outcome.next_start;
            wrong_guesses += 1;
        }
        if units.is_empty() {
            units.push(self.independent_unit(whole, whole.parse(Skipping::Nothing)?)?.0);
        }
        Ok(units)
    }

    /// Compiles segments in parallel, up to the first that fails, which it returns.
    fn compile_segments(
        self,
        rest: Stretch,
        wrong_guesses: usize,
        units: &mut Vec<Compiled>,
    ) -> Option<Range<u32>> {
        let results = parsers::map(
            segments::segments(self.text, rest.start, wrong_guesses),
            1 + (rest.end - rest.start).div_ceil(SEGMENT_BYTES) as usize,
            |segment| self.compile_segment(&segment, rest).ok_or(segment),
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

    fn compile_segment(self, segment: &Range<u32>, whole: Stretch) -> Option<Compiled> {
        let Range { start, end } = *segment;
        let stretch =
            Stretch { text: &self.text[..end as usize], start, end, is_whole: false, ..whole };
        // Such a one is likely to end inside a wrapper, and is too costly to parse twice.
        if is_long(stretch) && segment.len() > self.text.len() / 2 {
            return None;
        }
        let skipping = skipping_if_long(stretch);
        let parsed = stretch
            .parse_by_shortcut(skipping, self.data)
            .or_else(|| stretch.parse(skipping).ok())?;
        let (unit, outcome) = self.independent_unit(stretch, parsed).ok()?;
        segments::ends_cleanly(self.text, segment, outcome.last_end).then_some(unit)
    }

    fn independent_unit(
        self,
        stretch: Stretch,
        parsed: Parsed,
    ) -> Result<(Compiled, Outcome), Stop> {
        if parsed.outcome.has_shared_declaration {
            return Err(Stop::SharedDeclaration);
        }
        match self.compile(stretch, parsed)? {
            // A wrong guess at the end of a body has hidden it.
            (_, outcome) if outcome.has_shared_declaration => Err(Stop::SharedDeclaration),
            compiled => Ok(compiled),
        }
    }

    fn compile(self, stretch: Stretch, mut parsed: Parsed) -> Result<(Compiled, Outcome), Problem> {
        if !parsed.skipped.is_empty() {
            let outcome = parsed.outcome;
            if let Some(lowered) = self.lower_split(stretch, parsed) {
                return Ok((self.optimize(lowered)?, outcome));
            }
            parsed = stretch.parse(Skipping::Nothing)?;
        }
        let outcome = parsed.outcome;
        Ok((self.optimize(self.lower(stretch, parsed)?)?, outcome))
    }
}

/// With swc. An error may come from a wrong guess at the end of a body, so it counts only without those.
fn parse(stretch: Stretch, skipping: Skipping) -> Result<Parsed, Problem> {
    match (stretch.parse(skipping), skipping) {
        (Err(_), Skipping::From(_)) => stretch.parse(Skipping::Nothing),
        (result, _) => result,
    }
}

fn skipping_if_long(stretch: Stretch) -> Skipping {
    if is_long(stretch) { Skipping::From(stretch.start) } else { Skipping::Nothing }
}

fn is_long(stretch: Stretch) -> bool {
    stretch.end - stretch.start >= MIN_SPLIT_BYTES
}
