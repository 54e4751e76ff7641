//! How the scopes of a nest lie inside each other, which says where inlined code sees the same variables.

use super::summary::Summary;
use crate::ir::{Nest, ScopeId};

pub struct ScopeTree {
    /// For each scope, the last of those inside it.
    last_inside: Vec<ScopeId>,
    /// In `for (let i = 0, f = () => i; ; i++) f()`, the call and the closure see different `i`s.
    pub is_in_renewed: Vec<bool>,
}

impl ScopeTree {
    pub fn new(nest: &Nest, summaries: &[Summary]) -> Self {
        let mut last_inside: Vec<_> = (0..nest.scopes.len() as u32).map(ScopeId).collect();
        for (index, scope) in nest.scopes.iter().enumerate().rev() {
            last_inside[scope.parent.index()] =
                last_inside[index].max(last_inside[scope.parent.index()]);
        }
        let mut is_in_renewed = vec![false; nest.scopes.len()];
        for scope in summaries.iter().flat_map(|summary| &summary.renewed_scopes) {
            is_in_renewed[scope.index()] = true;
        }
        for (index, scope) in nest.scopes.iter().enumerate() {
            is_in_renewed[index] |= is_in_renewed[scope.parent.index()];
        }
        Self { last_inside, is_in_renewed }
    }

    /// A scope contains itself.
    pub fn contains(&self, outer: ScopeId, inner: ScopeId) -> bool {
        (outer..=self.last_inside[outer.index()]).contains(&inner)
    }
}
