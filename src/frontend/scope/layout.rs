//! Gives each binding a home: a register of its function, or a slot in an environment if a closure
//! captures it. A scope with nothing captured makes no environment.

use super::{Environment, EnvironmentId, ScopeId, Scopes, Storage};
use crate::{Target, error::Problem};

pub fn assign_storage(tables: &mut Scopes, target: Target) -> Result<(), Problem> {
    let mut needs_environment = vec![false; tables.scopes.len()];
    for binding in
        tables.bindings.iter().filter(|it| it.is_captured && it.storage != Storage::Global)
    {
        needs_environment[tables[binding.scope].host.index()] = true;
    }
    // A parent comes before its children, so its environment is known by then.
    for (id, needs_environment) in (0..).map(ScopeId).zip(needs_environment) {
        let outer = tables[id].parent.and_then(|parent| tables[parent].environment);
        tables[id].environment = if needs_environment {
            Some(add_environment(tables, id, outer, target))
        } else {
            outer
        };
    }
    link_distant_environments(&mut tables.environments);
    let Scopes { scopes, bindings, frames, environments, .. } = tables;
    for binding in bindings.iter_mut().filter(|it| it.storage != Storage::Global) {
        let scope = &scopes[binding.scope.index()];
        binding.storage = match scope.environment.filter(|_| binding.is_captured) {
            Some(environment) => {
                let slot = take_next(&mut environments[environment.index()].size);
                let slot = u16::try_from(slot).map_err(|_| too_many_captures(binding.at))?;
                Storage::Slot(environment, slot)
            }
            None => Storage::Register(take_next(&mut frames[scope.frame.index()].local_count)),
        };
    }
    Ok(())
}

fn add_environment(
    tables: &mut Scopes,
    scope: ScopeId,
    parent: Option<EnvironmentId>,
    target: Target,
) -> EnvironmentId {
    let is_inner =
        parent.is_some_and(|parent| tables[tables[parent].scope].frame == tables[scope].frame);
    let is_linked = is_inner && !target.has_inner_environments();
    let depth = parent.map_or(0, |parent| tables[parent].depth + u32::from(!is_linked));
    tables.environments.push(Environment { scope, parent, size: 0, depth, is_linked });
    EnvironmentId(tables.environments.len() as u32 - 1)
}

/// The VM looks at most 255 environments up. Those that it may stop at lead on through slot 0.
fn link_distant_environments(environments: &mut [Environment]) {
    let mut deepest: Vec<_> = environments.iter().map(|it| it.depth).collect();
    for (index, environment) in environments.iter_mut().enumerate().rev() {
        let Some(parent) = environment.parent else { continue };
        deepest[parent.index()] = deepest[index].max(deepest[parent.index()]);
        environment.is_linked |= deepest[index] - environment.depth >= u8::MAX.into();
        environment.size = environment.is_linked.into();
    }
}

fn take_next(counter: &mut u32) -> u32 {
    *counter += 1;
    *counter - 1
}

fn too_many_captures(at: u32) -> Problem {
    Problem::limit(
        at,
        "closures capture more than 65,536 variables of one function, which the VM cannot address",
    )
}
