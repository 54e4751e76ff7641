//! The pieces of a [split](super::split) stretch and its lowered outer code → one nest.

use super::{
    lowering::{Functions, LoweredNest},
    pieces::Piece,
};
use crate::{
    error::Problem,
    frontend::scope::{Attachment, Link, Scopes},
    ir::{Function, FunctionId, Graft, Import, Nest, Signature},
    opt::Summary,
    strings::LiteralString,
    threads::Threads,
};

/// A piece that the walk of the outer code has met.
pub struct Attached<'a> {
    pub piece: Box<Piece<'a>>,
    attachment: &'a Attachment,
    /// For each of its imports.
    pub links: Vec<Link>,
}

/// A piece that has the numbers of the whole nest.
struct Renumbered {
    graft: Graft,
    summaries: Vec<Summary>,
    warnings: Vec<Problem>,
}

/// All the pieces, after an empty function in the place of the script.
pub struct Grafted {
    nest: Nest,
    summaries: Vec<Summary>,
    warnings: Vec<Problem>,
}

impl Attached<'_> {
    pub fn has_guessed_wrong(&self) -> bool {
        let mut imports = self.piece.needs.imports.iter().zip(&self.links);
        imports.any(|(import, link)| import.assumed != link.outer)
    }
}

/// In the order of the attachments. `None` if the walk has refused a piece.
pub fn attached<'a>(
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
    pub fn new(attached: Vec<Attached>, scopes: &Scopes) -> Self {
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

    pub fn with_outer(self, mut outer: LoweredNest) -> LoweredNest {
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
