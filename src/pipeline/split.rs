//! Lowers a long stretch, such as a bundle inside one function, on all threads and without ever
//! holding its whole tree. The parser [skips](Skipping) the bodies of its functions, and each
//! function is then parsed, scoped and lowered as one of the [`Pieces`].
//!
//! The IR is the same as without a split. Wherever that is in doubt, or the code has an error, the
//! answer is `None`, and the stretch is lowered the long way.

use rustc_hash::FxHashMap;

use super::{
    grafting::{self, Attached, Grafted},
    lowering::LoweredNest,
    nest::Compiler,
    parsers,
    pieces::Pieces,
    stretch::{Parsed, Stretch},
};
use crate::{
    frontend::scope::{self, Survey},
    threads::{self, Threads},
};

impl Compiler<'_> {
    pub fn lower_split(self, stretch: Stretch, mut outer: Parsed) -> Option<LoweredNest> {
        let (statements, skipped) = (&mut outer.statements, &std::mem::take(&mut outer.skipped));
        let survey = Survey::new(statements, skipped, stretch.directives, self.options.target);
        let pieces = Pieces::new(self, &survey, skipped);
        let walk = || scope::analyze(statements, Some(&pieces), stretch.directives, self.options);
        let scopes = rayon::join(walk, || pieces.lower_ahead()).0.ok()?;
        if scopes.attachments.len() + scopes.restored_bodies != skipped.len() {
            return None;
        }
        let mut attached = grafting::attached(pieces.into_lowered(), &scopes)?;
        self.correct_guesses(&mut attached)?;
        // The outer code is mostly one function, which keeps only one thread busy.
        let (lowered, grafted) = rayon::join(
            || self.lower_scoped(&outer.statements, &scopes, Threads::All),
            || Grafted::new(attached, &scopes),
        );
        // Not the survey: its copies of parameters need this thread's stack.
        threads::free_aside((outer, scopes));
        Some(grafted.with_outer(lowered.ok()?))
    }

    /// Lowers a piece again if it was wrong about a dead zone.
    fn correct_guesses(self, attached: &mut [Attached]) -> Option<()> {
        let wrong: Vec<_> = attached.iter_mut().filter(|it| it.has_guessed_wrong()).collect();
        let correct = |Attached { piece, links, .. }: &mut Attached| {
            let names = piece.needs.imports.iter().map(|import| &import.name);
            let facts: FxHashMap<_, _> = names.zip(&*links).collect();
            let again = self.lower_piece(piece.site, &|name| Some(facts.get(name)?.outer))?;
            let fits = again.needs.size == piece.needs.size;
            *piece = again;
            fits.then_some(())
        };
        let count = wrong.len();
        parsers::map(wrong.into_iter(), count, correct, Option::is_none).into_iter().collect()
    }
}
