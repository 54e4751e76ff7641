//! How the scopes of a nest lie inside each other, which says where inlined code sees the same variables.

use std::ops::Range;

use crate::{
    ir::{Function, Nest, Op, Scope, ScopeId},
    opt::summary::Summary,
};

pub struct ScopeTree {
    /// For each scope, a range that holds the ranges of those inside it.
    spans: Vec<Range<u32>>,
    outermost: Vec<ScopeId>,
    /// In `for (let i = 0, f = () => i; ; i++) f()`, the call and the closure see different `i`s.
    pub is_in_renewed: Vec<bool>,
}

impl ScopeTree {
    pub fn new(nest: &Nest, summaries: &[Summary]) -> Self {
        let mut is_in_renewed = vec![false; nest.scopes.len()];
        for scope in summaries.iter().flat_map(|summary| &summary.renewed_scopes) {
            is_in_renewed[scope.index()] = true;
        }
        let mut outermost: Vec<_> = (0..nest.scopes.len() as u32).map(ScopeId).collect();
        for (index, scope) in nest.scopes.iter().enumerate() {
            is_in_renewed[index] |= is_in_renewed[scope.parent.index()];
            if scope.parent != ScopeId::RUNTIME {
                outermost[index] = outermost[scope.parent.index()];
            }
        }
        Self { spans: spans(&nest.scopes), outermost, is_in_renewed }
    }

    /// The last of those around a scope, before [`ScopeId::RUNTIME`].
    pub fn outermost(&self, scope: ScopeId) -> ScopeId {
        self.outermost[scope.index()]
    }

    pub fn is_innermost(&self, scope: ScopeId) -> bool {
        self.spans[scope.index()].len() == 1
    }

    /// A scope contains itself.
    pub fn contains(&self, outer: ScopeId, inner: ScopeId) -> bool {
        self.spans[outer.index()].contains(&self.spans[inner.index()].start)
    }
}

/// The scope that a function enters before it does anything, so that all its code can see it.
pub fn opening_scope(function: &Function) -> Option<ScopeId> {
    match function.code.iter().find(|it| !it.op.is_pure())?.op {
        Op::EnterScope(scope) => Some(scope),
        _ => None,
    }
}

/// Each scope takes one number for itself, and then hands out the next ones to its children.
fn spans(scopes: &[Scope]) -> Vec<Range<u32>> {
    let mut sizes = vec![1; scopes.len()];
    for (index, scope) in scopes.iter().enumerate().skip(1).rev() {
        sizes[scope.parent.index()] += sizes[index];
    }
    let mut spans = vec![0..1; scopes.len()];
    for (index, scope) in scopes.iter().enumerate().skip(1) {
        let start = spans[scope.parent.index()].end;
        spans[scope.parent.index()].end += sizes[index];
        spans[index] = start..start + 1;
    }
    spans
}
