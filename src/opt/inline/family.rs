//! A function with all the functions and scopes inside it. A second copy of `counter` in
//! `function counter() { let n = 0; return () => ++n }` needs its own `n`, and so its own arrow.

use rustc_hash::FxHashMap;

use super::{
    budget::{FUNCTION_BYTES, estimated_bytes},
    traits::is_never_copied,
};
use crate::ir::{Function, FunctionId, Nest, Op, Scope, ScopeId, Variable, VariableId};

pub struct Family {
    /// The outermost comes first.
    functions: Vec<FunctionId>,
    /// In order, so that their copies too come after those around them.
    scopes: Vec<ScopeId>,
}

impl Family {
    /// `None` if it is larger than `max_bytes`, or has something that must exist only once.
    pub fn of(head: FunctionId, nest: &Nest, max_bytes: u32) -> Option<Self> {
        let (mut functions, mut scopes) = (vec![head], Vec::new());
        let (mut visited, mut bytes) = (0, 0);
        while let Some(id) = functions.get(visited) {
            let code = &nest.functions[id.index()].code;
            // One that has been inlined has no code left, and will not be in the file.
            if visited > 0 && !code.is_empty() {
                bytes += FUNCTION_BYTES;
            }
            visited += 1;
            for inst in code {
                bytes += estimated_bytes(inst.op);
                match inst.op {
                    op if bytes > max_bytes || is_never_copied(op) => return None,
                    Op::EnterScope(scope) => scopes.push(scope),
                    op => functions.extend(op.function()),
                }
            }
        }
        scopes.sort_unstable();
        scopes.dedup();
        Some(Self { functions, scopes })
    }

    /// Returns a copy of the outermost function, and adds a copy of all else to the nest.
    pub fn copy(&self, nest: &mut Nest) -> Function {
        let names = self.copy_scopes(nest);
        // The functions are met in the order in which they were found.
        let mut next_function = FunctionId(nest.functions.len() as u32);
        let mut copies = Vec::with_capacity(self.functions.len());
        for id in &self.functions {
            let mut copy = nest.functions[id.index()].clone();
            copy.scope = names.scope(copy.scope);
            for inst in &mut copy.code {
                inst.op.rename(|it| names.scope(it), |it| names.variable(it));
                if let Some(inner) = inst.op.function_mut() {
                    *inner = next_function;
                    next_function.0 += 1;
                }
            }
            copies.push(copy);
        }
        let head = copies.remove(0);
        nest.functions.extend(copies);
        head
    }

    fn copy_scopes(&self, nest: &mut Nest) -> Names {
        let first_scope = nest.scopes.len() as u32;
        let scopes = self.scopes.iter().copied().zip((first_scope..).map(ScopeId)).collect();
        let mut names = Names { scopes, variables: FxHashMap::default() };
        for scope in &self.scopes {
            let (original, first) = (nest.scopes[scope.index()].clone(), nest.variables.len());
            for id in original.variables() {
                let variable = nest.variables[id.index()];
                names.variables.insert(id, VariableId(nest.variables.len() as u32));
                nest.variables.push(Variable { scope: names.scope(variable.scope), ..variable });
            }
            let variables = first as u32..nest.variables.len() as u32;
            nest.scopes.push(Scope { parent: names.scope(original.parent), variables });
        }
        names
    }
}

/// What one copy calls each scope and variable. Those from outside the family keep their names.
struct Names {
    scopes: FxHashMap<ScopeId, ScopeId>,
    variables: FxHashMap<VariableId, VariableId>,
}

impl Names {
    fn scope(&self, id: ScopeId) -> ScopeId {
        self.scopes.get(&id).copied().unwrap_or(id)
    }

    fn variable(&self, id: VariableId) -> VariableId {
        self.variables.get(&id).copied().unwrap_or(id)
    }
}
