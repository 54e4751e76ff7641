//! Gives each binding a home: a register of its function, or, if a closure mentions it, a variable
//! of the IR. Whether that needs an environment is decided after optimising.

use super::{BindingKind, ScopeId, Scopes, Storage, detached::Size};
use crate::ir::{self, FunctionId, Room, VariableId};

pub fn assign_storage(tables: &mut Scopes) {
    let mut captured_counts = vec![0; tables.scopes.len()];
    for binding in &tables.bindings {
        if binding.is_captured && binding.storage != Storage::Global {
            captured_counts[tables[binding.scope].host.index()] += 1;
        }
    }
    let variable_count = add_shared_scopes(tables, captured_counts);

    let Scopes { scopes, bindings, frames, shared_scopes, variables, .. } = tables;
    let unset = ir::Variable { scope: ir::ScopeId::RUNTIME, is_written_once: false, at: 0 };
    variables.resize(variable_count as usize, unset);
    for index in 0..bindings.len() {
        let original = bindings[index].copies.map(|id| bindings[id.index()].storage);
        let binding = &mut bindings[index];
        let scope = &scopes[binding.scope.index()];
        if binding.storage == Storage::Global {
            continue;
        } else if binding.is_captured {
            let id = VariableId(take_next(&mut shared_scopes[scope.shared.index()].variables.end));
            let is_written_once = binding.is_written_once();
            variables[id.index()] =
                ir::Variable { scope: scope.shared, is_written_once, at: binding.at };
            binding.storage = Storage::Shared(id);
        } else if let Some(storage) = original.filter(|_| binding.kind != BindingKind::Var) {
            // Only a closure could tell a pass's copy from the loop's variable.
            binding.storage = storage;
        } else {
            let register = take_next(&mut frames[scope.frame.index()].local_count);
            binding.storage = Storage::Register(register);
        }
    }
}

/// Leaves each new scope empty, with room after it for its variables. A detached function gets room
/// for its scopes and functions too. Returns the room for variables in all.
fn add_shared_scopes(tables: &mut Scopes, captured_counts: Vec<u32>) -> u32 {
    let mut first_variable = 0;
    tables.shared_scopes.push(ir::Scope::RUNTIME);
    let mut all_attachments = std::mem::take(&mut tables.attachments);
    let mut attachments = all_attachments.iter_mut().peekable();
    // A parent comes before its children, so its shared scope is known by then.
    for (id, count) in (0..).map(ScopeId).zip(captured_counts) {
        let parent = tables.shared_around(id);
        tables[id].shared = parent;
        if count > 0 {
            tables[id].shared = ir::ScopeId(tables.shared_scopes.len() as u32);
            let variables = first_variable..first_variable;
            tables.shared_scopes.push(ir::Scope { parent, variables });
            first_variable += count;
        }
        if let Some(attachment) = attachments.next_if(|it| it.scope == id) {
            let Size { functions, scopes, variables } = attachment.size;
            attachment.room = Room {
                first_function: FunctionId(FunctionId::SCRIPT.0 + 1 + tables.detached_functions),
                first_scope: ir::ScopeId(tables.shared_scopes.len() as u32),
                first_variable: VariableId(first_variable),
            };
            tables.detached_functions += functions;
            tables.shared_scopes.extend(std::iter::repeat_n(ir::Scope::RUNTIME, scopes as usize));
            first_variable += variables;
        }
    }
    tables.attachments = all_attachments;
    first_variable
}

fn take_next(counter: &mut u32) -> u32 {
    *counter += 1;
    *counter - 1
}
