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
    error::Problem,
    frontend::scope::{self, Attachment, Link, Scopes, Survey},
    ir::{Function, FunctionId, Graft, Import, Nest, Signature},
    opt::Summary,
    strings::LiteralString,
    threads::{self, Threads},
};

/// A piece that the walk of the outer code has met.
struct Attached<'a> {
    piece: Box<Piece<'a>>,
    attachment: &'a Attachment,
    /// For each of its imports.
    links: Vec<Link>,
}

/// A piece that has the numbers of the whole nest.
struct Renumbered {
    graft: Graft,
    summaries: Vec<Summary>,
    warnings: Vec<Problem>,
}

/// All the pieces, after an empty function in the place of the script.
struct Grafted {
    nest: Nest,
    summaries: Vec<Summary>,
    warnings: Vec<Problem>,
}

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
        let mut attached = attached(pieces.into_lowered(), &scopes)?;
        self.correct_guesses(&mut attached)?;
        // The outer code is mostly one function, which keeps only one thread busy.
        let (lowered, grafted) = rayon::join(
            || self.lower_scoped(&outer.statements, &scopes, Threads::All),
            || Grafted::new(attached, &scopes),
        );
        threads::free_aside((outer, survey, scopes));
        Some(grafted.around(lowered.ok()?))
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

impl Attached<'_> {
    fn has_guessed_wrong(&self) -> bool {
        let mut imports = self.piece.needs.imports.iter().zip(&self.links);
        imports.any(|(import, link)| import.assumed != link.outer)
    }
}

/// In the order of the attachments. `None` if the walk has refused a piece.
fn attached<'a>(
    mut pieces: Vec<Option<Box<Piece<'a>>>>,
    scopes: &'a Scopes,
) -> Option<Vec<Attached<'a>>> {
    let mut attached = Vec::with_capacity(scopes.attachments.len());
    for attachment in &scopes.attachments {
        let piece = pieces[attachment.index].take()?;
        attached.push(Attached { piece, attachment, links: scopes.links(attachment)? });
    }
    pieces.iter().all(Option::is_none).then_some(attached)
}

impl Grafted {
    fn new(attached: Vec<Attached>, scopes: &Scopes) -> Self {
        let count = scopes.detached_functions as usize + scopes.function_count();
        let (mut functions, mut summaries) = (Vec::with_capacity(count), Vec::with_capacity(count));
        functions.push(Function::new(Signature::new(LiteralString::EMPTY, false)));
        summaries.push(Summary::default());
        let Scopes { shared_scopes, variables, .. } = scopes;
        let mut nest =
            Nest { functions, scopes: shared_scopes.clone(), variables: variables.clone() };
        let mut warnings = Vec::new();
        for piece in Threads::All.map(attached, |piece| renumber(piece, scopes)) {
            nest.graft(piece.graft);
            summaries.extend(piece.summaries);
            warnings.extend(piece.warnings);
        }
        Self { nest, summaries, warnings }
    }

    fn around(self, mut outer: LoweredNest) -> LoweredNest {
        let Self { mut nest, mut summaries, warnings } = self;
        for &(id, name) in &outer.functions.detached_names {
            nest.functions[id.index()].signature.name = name;
        }
        add_outer(&mut nest.functions, outer.functions.nest.functions);
        add_outer(&mut summaries, outer.summaries);
        outer.functions.warnings.extend(warnings);
        LoweredNest { functions: Functions { nest, ..outer.functions }, summaries, ..outer }
    }
}

fn renumber(attached: Attached, scopes: &Scopes) -> Renumbered {
    let Attached { piece, attachment, links } = attached;
    let import = |it: &Link| Import { variable: it.variable, is_initialized: it.is_initialized };
    let mut graft = Graft {
        piece: piece.nest,
        imports: links.iter().map(import).collect(),
        around: scopes.shared_around_attachment(attachment),
        room: attachment.room,
    };
    graft.renumber();
    // Its code is in the cache now.
    let summaries = graft.piece.functions.iter_mut().map(Summary::of).collect();
    Renumbered { graft, summaries, warnings: piece.warnings }
}

/// The script's item goes first, and the others after those of the pieces.
fn add_outer<T>(all: &mut Vec<T>, outer: Vec<T>) {
    let mut outer = outer.into_iter();
    all[FunctionId::SCRIPT.index()] = outer.next().expect("a nest has its script");
    all.extend(outer);
}
