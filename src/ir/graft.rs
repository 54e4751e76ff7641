//! Makes functions that were lowered on their own a part of the nest around them.

use super::{FunctionId, Nest, Op, ScopeId, VariableId};

pub struct Graft {
    /// Its imports are its first variables, and have its first scope to themselves.
    pub piece: Nest,
    pub imports: Vec<Import>,
    /// The innermost scope around it.
    pub around: ScopeId,
    pub room: Room,
}

/// Where the nest has left room for a piece's functions, and for its own scopes and variables.
#[derive(Clone, Copy)]
pub struct Room {
    pub first_function: FunctionId,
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
    /// Takes [renumbered](Graft::renumber) pieces in the order of their functions.
    pub fn graft(&mut self, graft: Graft) {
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
        assert_eq!(self.functions.len(), graft.room.first_function.index());
        self.functions.extend(graft.piece.functions);
    }
}

impl Graft {
    /// Gives the piece's code the numbers that it has in the nest.
    pub fn renumber(&mut self) {
        let mut functions = std::mem::take(&mut self.piece.functions);
        for function in &mut functions {
            function.scope = self.scope(function.scope);
            for inst in &mut function.code {
                self.renumber_operation(&mut inst.op);
            }
        }
        self.piece.functions = functions;
    }

    fn renumber_operation(&self, op: &mut Op) {
        if let Op::LoadVariable { variable, is_initialized } = op
            && let Some(import) = self.imports.get(variable.index())
        {
            *is_initialized = import.is_initialized;
        }
        op.rename(|it| self.scope(it), |it| self.variable(it));
        if let Some(id) = op.function_mut() {
            id.0 += self.room.first_function.0;
        }
    }

    fn first_own_scope(&self) -> u32 {
        ScopeId::RUNTIME.0 + 1 + u32::from(!self.imports.is_empty())
    }

    fn scope(&self, id: ScopeId) -> ScopeId {
        let nth_own = id.0.checked_sub(self.first_own_scope());
        nth_own.map_or(self.around, |nth| ScopeId(self.room.first_scope.0 + nth))
    }

    fn variable(&self, id: VariableId) -> VariableId {
        match self.imports.get(id.index()) {
            Some(import) => import.variable,
            None => VariableId(self.room.first_variable.0 + id.0 - self.imports.len() as u32),
        }
    }
}
