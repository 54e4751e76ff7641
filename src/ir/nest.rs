//! A run of top-level statements with all the functions inside it, and the variables that they share.

use std::ops::Range;

use super::{Function, FunctionId, Label, typed_index};
use crate::strings::LiteralString;

typed_index! {
    /// One of [`Nest::scopes`]. A scope has a higher number than those around it.
    ScopeId
}
typed_index! {
    /// One of [`Nest::variables`].
    VariableId
}

impl ScopeId {
    /// The scope around the whole script. It holds the runtime helpers.
    pub const RUNTIME: Self = Self(0);
}

impl FunctionId {
    /// The top-level code of a nest, and after linking the global function.
    pub const SCRIPT: Self = Self(0);
}

pub struct Nest {
    /// One instruction makes each of them, but for [`FunctionId::SCRIPT`].
    pub functions: Vec<Function>,
    pub scopes: Vec<Scope>,
    /// Those that more than one function mentions. The others are registers from the start.
    pub variables: Vec<Variable>,
}

/// Variables that come to life together, at an [`Op::EnterScope`](super::Op::EnterScope).
#[derive(Clone)]
pub struct Scope {
    pub parent: ScopeId,
    pub variables: Range<u32>,
}

impl Scope {
    pub const RUNTIME: Self = Self { parent: ScopeId::RUNTIME, variables: 0..0 };

    pub fn variables(&self) -> impl Iterator<Item = VariableId> + use<> {
        self.variables.clone().map(VariableId)
    }
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub scope: ScopeId,
    /// It keeps the first value that it is given.
    pub is_written_once: bool,
    /// The source offset of its declaration.
    pub at: u32,
}

/// What linking must know of a nest's top-level code. That code's first instruction clears the
/// script's completion value, and its last returns it.
pub struct TopLevel {
    /// The global variables that it declares.
    pub globals: Vec<LiteralString>,
    /// The code before this label runs before any statement of the script.
    pub end_of_hoisting: Label,
    /// Built-ins are called directly, so the VM must check and freeze them.
    pub static_builtins: bool,
}
