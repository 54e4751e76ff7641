//! Makes functions that were lowered on their own a part of the nest around them.

use rayon::prelude::*;

use super::{FunctionId, Nest, Op, ScopeId, VariableId};

pub struct Graft {
    /// Its imports are its first variables, and have its first scope to themselves.
    pub piece: Nest,
    /// The empty function that the piece's first one replaces.
    pub function: FunctionId,
    pub imports: Vec<Import>,
    /// The innermost scope around it.
    pub around: ScopeId,
    /// Where the nest has left room for the piece's own scopes and variables.
    pub first_scope: ScopeId,
    pub first_variable: VariableId,
}

/// A variable of the nest that a piece uses.
#[derive(Clone, Copy)]
pub struct Import {
    pub variable: VariableId,
    /// Whenever the piece runs.
    pub is_initialized: bool,
}

impl Nest {
    pub fn graft(&mut self, mut grafts: Vec<Graft>) {
        let mut first_functions = Vec::with_capacity(grafts.len());
        let mut count = self.functions.len();
        for graft in &grafts {
            first_functions.push(count as u32);
            count += graft.piece.functions.len() - 1;
        }
        grafts.par_iter_mut().zip(first_functions).for_each(|(graft, first)| graft.renumber(first));
        self.functions.reserve_exact(count - self.functions.len());
        for graft in grafts {
            self.add(graft);
        }
    }

    fn add(&mut self, graft: Graft) {
        let Nest { scopes, variables, .. } = &graft.piece;
        let own_scopes = (0..).map(ScopeId).zip(scopes).skip(graft.first_own_scope() as usize);
        for (id, scope) in own_scopes {
            let first = graft.variable(VariableId(scope.variables.start)).0;
            let room = &mut self.scopes[graft.scope(id).index()];
            room.parent = graft.scope(scope.parent);
            room.variables = first..first + scope.variables.len() as u32;
        }
        for (id, &variable) in (0..).map(VariableId).zip(variables).skip(graft.imports.len()) {
            let room = &mut self.variables[graft.variable(id).index()];
            *room = variable;
            room.scope = graft.scope(variable.scope);
        }
        let mut functions = graft.piece.functions.into_iter();
        let mut first = functions.next().expect("a piece has its own function");
        let stand_in = &mut self.functions[graft.function.index()];
        first.signature.name = stand_in.signature.name;
        *stand_in = first;
        self.functions.extend(functions);
    }
}

impl Graft {
    /// The piece's inner functions get the IDs from `first_function` on.
    fn renumber(&mut self, first_function: u32) {
        let mut functions = std::mem::take(&mut self.piece.functions);
        for function in &mut functions {
            function.scope = self.scope(function.scope);
            for inst in &mut function.code {
                self.renumber_operation(&mut inst.op, first_function);
            }
        }
        self.piece.functions = functions;
    }

    fn renumber_operation(&self, op: &mut Op, first_function: u32) {
        if let Op::LoadVariable { variable, is_initialized } = op
            && let Some(import) = self.imports.get(variable.index())
        {
            *is_initialized = import.is_initialized;
        }
        op.rename(|it| self.scope(it), |it| self.variable(it));
        if let Some(id) = op.function_mut() {
            id.0 += first_function - 1;
        }
    }

    fn first_own_scope(&self) -> u32 {
        ScopeId::RUNTIME.0 + 1 + u32::from(!self.imports.is_empty())
    }

    fn scope(&self, id: ScopeId) -> ScopeId {
        let nth_own = id.0.checked_sub(self.first_own_scope());
        nth_own.map_or(self.around, |nth| ScopeId(self.first_scope.0 + nth))
    }

    fn variable(&self, id: VariableId) -> VariableId {
        match self.imports.get(id.index()) {
            Some(import) => import.variable,
            None => VariableId(self.first_variable.0 + id.0 - self.imports.len() as u32),
        }
    }
}
