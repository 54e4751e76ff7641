//! The skipped bodies of a [split](super::split) stretch → a [`Piece`] of IR for each one that can
//! be detached. Threads take them in source order, just ahead of the walk of the outer code.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use swc_atoms::Atom;
use swc_common::Span;
use swc_ecma_ast::FunctionBody;

use super::{lowering::Functions, nest::Compiler, parsers};
use crate::{
    error::Problem,
    frontend::{
        lower,
        scope::{Analyzed, MissingBodies, Needs, Outer, Site, Survey},
        syntax::{self, Owner, SkippedBody, shortcut},
    },
    ir::Nest,
    threads::Threads,
};

pub struct Piece<'a> {
    pub site: &'a Site,
    pub needs: Needs,
    /// Its own function is the first.
    pub nest: Nest,
    pub warnings: Vec<Problem>,
}

pub struct Pieces<'a> {
    compiler: Compiler<'a>,
    survey: &'a Survey,
    skipped: &'a [SkippedBody],
    /// For each site. It holds `None` if the function has to stay in the outer tree.
    results: Vec<OnceLock<Option<Box<Piece<'a>>>>>,
    /// The first site that no thread has taken.
    next: AtomicUsize,
}

impl<'a> Pieces<'a> {
    pub fn new(compiler: Compiler<'a>, survey: &'a Survey, skipped: &'a [SkippedBody]) -> Self {
        let results = survey.sites.iter().map(|_| OnceLock::new()).collect();
        Self { compiler, survey, skipped, results, next: AtomicUsize::new(0) }
    }

    /// On the threads that the walk of the outer code leaves free.
    pub fn lower_ahead(&self) {
        parsers::on_other_threads(|| while self.lower_next() {});
    }

    /// For each site.
    pub fn into_lowered(self) -> Vec<Option<Box<Piece<'a>>>> {
        self.results.into_iter().map(|result| result.into_inner().flatten()).collect()
    }

    /// Tells whether there was one.
    fn lower_next(&self) -> bool {
        let index = self.next.fetch_add(1, Ordering::Relaxed);
        let is_left = index < self.results.len();
        if is_left {
            self.lower_or_wait(index);
        }
        is_left
    }

    fn lower_or_wait(&self, index: usize) -> Option<&Piece<'a>> {
        let site = &self.survey.sites[index];
        let lower = || self.compiler.lower_piece(site, &|name| self.survey.guess(site, name));
        self.results[index].get_or_init(|| syntax::with_parser_stack(lower)).as_deref()
    }
}

impl MissingBodies for Pieces<'_> {
    fn needs(&self, body: Span) -> Option<(usize, &Needs)> {
        let start = syntax::offset(body.lo);
        let index = self.survey.sites.binary_search_by_key(&start, |it| it.body.start).ok()?;
        // The walk helps for as long as it would have to wait.
        while self.results[index].get().is_none() && self.lower_next() {}
        Some((index, &self.lower_or_wait(index)?.needs))
    }

    fn parse(&self, body: Span, owner: Owner) -> Option<FunctionBody> {
        let start = syntax::offset(body.lo);
        let index = self.skipped.binary_search_by_key(&start, |it| it.start).ok()?;
        self.compiler.parse_body(&self.skipped[index], owner)
    }
}

impl Compiler<'_> {
    pub fn lower_piece<'a>(
        self,
        site: &'a Site,
        look_up: &dyn Fn(&Atom) -> Option<Outer>,
    ) -> Option<Box<Piece<'a>>> {
        let owner = Owner { inherits_strict: site.setting.inherited.strict, ..Owner::default() };
        let body = self.parse_body(&site.body, owner)?;
        let Analyzed { function, scopes, mut needs } =
            site.analyze(body, look_up, self.options.target)?;
        let context = self.context(&scopes);
        let Functions { mut nest, warnings, .. } =
            Functions::under(lower::detached(&function, context), context, Threads::This).ok()?;
        for function in &mut nest.functions {
            function.shrink_to_fit();
        }
        needs.size.functions = nest.functions.len() as u32;
        Some(Box::new(Piece { site, needs, nest, warnings }))
    }

    fn parse_body(self, body: &SkippedBody, owner: Owner) -> Option<FunctionBody> {
        let by_swc = || syntax::with_parser_stack(|| syntax::parse_body(self.text, body, owner));
        shortcut::body(self.text, body, owner, self.data).or_else(by_swc)
    }
}
