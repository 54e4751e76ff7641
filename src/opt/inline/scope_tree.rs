//! How the scopes of a nest lie inside each other, which says where inlined code sees the same variables.

use std::ops::Range;

use crate::{
    ir::{Nest, Scope, ScopeId},
    opt::summary::Summary,
};

pub struct ScopeTree {
    /// For each scope, a range that holds the ranges of those inside it.
    spans: Vec<Range<u32>>,
    /// In `for (let i = 0, f = () => i; ; i++) f()`, the call and the closure see different `i`s.
    pub is_in_renewed: Vec<bool>,
}

impl ScopeTree {
    pub fn new(nest: &Nest, summaries: &[Summary]) -> Self {
        let mut is_in_renewed = vec![false; nest.scopes.len()];
        for scope in summaries.iter().flat_map(|summary| &summary.renewed_scopes) {
            is_in_renewed[scope.index()] = true;
        }
        for (index, scope) in nest.scopes.iter().enumerate() {
            is_in_renewed[index] |= is_in_renewed[scope.parent.index()];
        }
        Self { spans: spans(&nest.scopes), is_in_renewed }
    }

    pub fn is_innermost(&self, scope: ScopeId) -> bool {
        self.spans[scope.index()].len() == 1
    }

    /// A scope contains itself.
    pub fn contains(&self, outer: ScopeId, inner: ScopeId) -> bool {
        self.spans[outer.index()].contains(&self.spans[inner.index()].start)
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
