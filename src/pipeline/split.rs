//! Lowers a long stretch, such as a bundle inside one function, on all threads and without ever
//! holding its whole tree. The parser [skips](Skipping) the bodies of its functions, and each
//! function is then parsed, scoped and lowered as a [`Piece`].
//!
//! The IR is the same as without a split. Wherever that is in doubt, or the code has an error, the
//! answer is `None`, and the stretch is lowered the long way.

use rustc_hash::FxHashMap;

use super::{
    lowering::{Functions, LoweredNest},
    nest::Compiler,
    parsers,
    pieces::{Piece, Pieces},
    stretch::{Parsed, Stretch},
};
use crate::{
    frontend::scope::{self, Link, Scopes, Survey},
    ir::{Graft, Import},
    threads::Threads,
};

impl Compiler<'_> {
    pub fn lower_split(self, stretch: Stretch, mut outer: Parsed) -> Option<LoweredNest> {
        let (statements, skipped) = (&mut outer.statements, &std::mem::take(&mut outer.skipped));
        let survey = Survey::new(statements, skipped, stretch.directives, self.options.target);
        let pieces = Pieces::new(self, &survey, skipped);
        let walk = || scope::analyze(statements, Some(&pieces), stretch.directives, self.options);
        let scopes = rayon::join(walk, || pieces.lower_ahead()).0.ok()?;
        let mut pieces = pieces.into_lowered();
        let attached = scopes.attachments.len();
        if attached != pieces.iter().flatten().count()
            || attached + scopes.restored_bodies != skipped.len()
        {
            return None;
        }
        let links = self.correct_guesses(&mut pieces, &scopes)?;
        let mut lowered = self.lower_scoped(&outer.statements, &scopes, Threads::All).ok()?;
        rayon::join(|| drop(outer), || attach(&mut lowered, pieces, links, &scopes)).1?;
        Some(lowered)
    }

    /// Lowers a piece again if it was wrong about a dead zone. Returns the links of each piece.
    fn correct_guesses(
        self,
        pieces: &mut [Option<Piece>],
        scopes: &Scopes,
    ) -> Option<Vec<Vec<Link>>> {
        let mut links = vec![Vec::new(); pieces.len()];
        for attachment in &scopes.attachments {
            links[attachment.index] = scopes.links(attachment)?;
        }
        let is_wrong = |(piece, links): &(&mut Piece, &Vec<Link>)| {
            piece
                .needs
                .imports
                .iter()
                .zip(*links)
                .any(|(import, link)| import.assumed != link.outer)
        };
        let linked =
            pieces.iter_mut().zip(&links).filter_map(|(it, links)| Some((it.as_mut()?, links)));
        let wrong: Vec<_> = linked.filter(is_wrong).collect();
        let correct = |(piece, links): (&mut Piece, &Vec<Link>)| {
            let names = piece.needs.imports.iter().map(|import| &import.name);
            let facts: FxHashMap<_, _> = names.zip(links).collect();
            *piece = self.lower_piece(piece.site, &|name| Some(facts.get(name)?.outer))?;
            Some(())
        };
        let count = wrong.len();
        let results = parsers::map(wrong.into_iter(), count, correct, Option::is_none);
        results.iter().all(Option::is_some).then_some(links)
    }
}

/// Puts each piece in the place of the empty function that stands for it.
fn attach(
    lowered: &mut LoweredNest,
    mut pieces: Vec<Option<Piece>>,
    links: Vec<Vec<Link>>,
    scopes: &Scopes,
) -> Option<()> {
    let Functions { nest, warnings, stand_ins } = &mut lowered.functions;
    let mut grafts = Vec::with_capacity(pieces.len());
    for stand_in in stand_ins {
        let attachment = &scopes.attachments[stand_in.attachment as usize];
        let piece = pieces[attachment.index].take()?;
        let import =
            |it: &Link| Import { variable: it.variable, is_initialized: it.is_initialized };
        warnings.extend(piece.warnings);
        grafts.push(Graft {
            piece: piece.nest,
            function: stand_in.function,
            imports: links[attachment.index].iter().map(import).collect(),
            around: scopes.shared_around_attachment(attachment),
            first_scope: attachment.first_scope,
            first_variable: attachment.first_variable,
        });
    }
    nest.graft(grafts);
    pieces.iter().all(Option::is_none).then_some(())
}
