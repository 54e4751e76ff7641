//! Lowers a long stretch, such as a bundle inside one function, on all threads and without ever
//! holding its whole tree. The parser [skips](Skipping) the bodies of its functions, and each
//! function is then parsed, scoped and lowered as a [`Piece`].
//!
//! The IR is the same as without a split. Wherever that is in doubt, or the code has an error, the
//! answer is `None`, and the stretch is lowered the long way.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::{
    lowering::{Functions, LoweredNest},
    nest::Compiler,
    parsers,
    stretch::{Outcome, Parsed, Stretch},
};
use crate::{
    error::Problem,
    frontend::{
        lower,
        scope::{self, Analyzed, Link, Needs, Outer, Role, Scopes, Site, Survey},
        syntax::{self, Skipping, shortcut},
    },
    ir::{Graft, Import, Nest},
    threads::Threads,
};

struct Piece<'a> {
    site: &'a Site,
    needs: Needs,
    /// Its own function is the first.
    nest: Nest,
    warnings: Vec<Problem>,
}

impl Compiler<'_> {
    pub fn lower_split(
        self,
        stretch: Stretch,
        mut first: Parsed,
    ) -> Option<(LoweredNest, Outcome)> {
        let Stretch { directives, .. } = stretch;
        let survey =
            Survey::new(&mut first.statements, &first.skipped, directives, self.options.target);
        let (mut pieces, mut outer) = self.pieces_and_outer_code(stretch, &survey, first)?;
        let needs: Vec<_> = pieces.iter().map(|piece| &piece.needs).collect();
        let scopes =
            scope::analyze(&mut outer.statements, &needs, directives, self.options).ok()?;
        if scopes.attachments.len() != pieces.len() {
            return None;
        }
        let links = self.correct_guesses(&mut pieces, &scopes)?;
        let mut lowered = self.lower_scoped(&outer.statements, &scopes, Threads::All).ok()?;
        let outcome = outer.outcome;
        rayon::join(|| drop(outer), || attach(&mut lowered, pieces, links, &scopes)).1?;
        Some((lowered, outcome))
    }

    /// The functions that can be detached, in source order, and a new tree that has all the others.
    ///
    /// A method or an arrow may turn out to need `super` or `this`. A plain function hardly ever has
    /// to stay, so those are lowered while the outer code is parsed.
    fn pieces_and_outer_code<'a>(
        self,
        stretch: Stretch,
        survey: &'a Survey,
        first: Parsed,
    ) -> Option<(Vec<Piece<'a>>, Parsed)> {
        let (plain, doubtful): (Vec<_>, Vec<_>) =
            survey.sites.iter().partition(|site| site.setting.role == Role::Function);
        let mut pieces = self.lower_pieces(&doubtful, survey);
        let parse = || {
            drop(first);
            self.parse_around(stretch, pieces.iter().map(|it| it.site).chain(plain.iter().copied()))
        };
        let (mut outer, more) = rayon::join(parse, || self.lower_pieces(&plain, survey));
        let has_expected_pieces = more.len() == plain.len();
        pieces.extend(more);
        pieces.sort_by_cached_key(|piece| piece.site.body.start);
        if !has_expected_pieces {
            drop(outer);
            outer = self.parse_around(stretch, pieces.iter().map(|it| it.site));
        }
        Some((pieces, outer?))
    }

    fn parse_around<'a>(
        self,
        stretch: Stretch,
        sites: impl Iterator<Item = &'a Site>,
    ) -> Option<Parsed> {
        let mut bodies: Vec<_> = sites.map(|site| site.body.clone()).collect();
        bodies.sort_by_key(|body| body.start);
        let skipping = Skipping::These(&bodies);
        let parsed = stretch.parse_by_shortcut(skipping, self.data);
        parsed.or_else(|| stretch.parse(skipping).ok()).filter(|it| it.skipped == bodies)
    }

    fn lower_pieces<'a>(self, sites: &[&'a Site], survey: &Survey) -> Vec<Piece<'a>> {
        let lower = |&site: &&'a Site| self.lower_piece(site, &|name| survey.guess(site, name));
        let pieces = parsers::map(sites.iter(), sites.len(), lower, |_| false);
        pieces.into_iter().flatten().collect()
    }

    fn lower_piece<'a>(
        self,
        site: &'a Site,
        look_up: &dyn Fn(&Atom) -> Option<Outer>,
    ) -> Option<Piece<'a>> {
        let by_swc = || syntax::parse_body(self.text, &site.body, site.setting.inherited.strict);
        let body = shortcut::body(self.text, &site.body, self.data).or_else(by_swc)?;
        let Analyzed { function, scopes, needs } =
            site.analyze(body, look_up, self.options.target)?;
        let context = self.context(&scopes);
        let Functions { mut nest, warnings, .. } =
            Functions::under(lower::detached(&function, context), context, Threads::This).ok()?;
        for function in &mut nest.functions {
            function.shrink_to_fit();
        }
        Some(Piece { site, needs, nest, warnings })
    }

    /// Lowers a piece again if it was wrong about a dead zone. Returns the links of each piece.
    fn correct_guesses(self, pieces: &mut [Piece], scopes: &Scopes) -> Option<Vec<Vec<Link>>> {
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
        let wrong: Vec<_> = pieces.iter_mut().zip(&links).filter(is_wrong).collect();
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
    pieces: Vec<Piece>,
    links: Vec<Vec<Link>>,
    scopes: &Scopes,
) -> Option<()> {
    let Functions { nest, warnings, stand_ins } = &mut lowered.functions;
    let mut pieces: Vec<_> = pieces.into_iter().map(Some).collect();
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
