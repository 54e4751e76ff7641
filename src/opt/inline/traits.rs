//! What the inliner must know of a function's code before it puts that code anywhere else.

use super::budget::estimated_bytes;
use crate::{
    Target,
    ir::{Builtin, Constant, Function, FunctionKind, Nest, Op, ScopeId},
    opt::summary::Value,
};

#[derive(Clone, Copy)]
pub struct Traits {
    /// An estimate of its bytecode.
    pub bytes: u32,
    /// It has no closures, scopes, tagged templates or data, so several copies can stand for it.
    pub can_be_copied: bool,
    /// It has an instruction that would take on the mode of another function.
    pub minds_strictness: bool,
    /// It has `object[key] = value`.
    pub stores_by_key: bool,
    /// No variable that it uses is in a scope further in.
    pub innermost_scope: ScopeId,
}

/// `None` if its code can run in no other frame.
pub fn traits_of(
    function: &Function,
    nest: &Nest,
    values: &[Value],
    target: Target,
) -> Option<Traits> {
    if function.signature.kind != FunctionKind::Normal {
        return None;
    }
    let innermost_scope = ScopeId::RUNTIME;
    let mut traits = Traits {
        bytes: 0,
        can_be_copied: true,
        minds_strictness: false,
        stores_by_key: false,
        innermost_scope,
    };
    for inst in &function.code {
        match inst.op {
            op if reads_own_frame(op) => return None,
            Op::EnterScope(_) => traits.can_be_copied = false,
            op if op.function().is_some() || is_never_copied(op) => traits.can_be_copied = false,
            op if loaded_constant(op, values).is_some() => {}
            Op::LoadVariable { variable, .. } | Op::StoreVariable { variable, .. } => {
                let scope = nest.variables[variable.index()].scope;
                traits.innermost_scope = traits.innermost_scope.max(scope);
            }
            op if op.mode().is_some() && target.has_strictness_in_opcodes() => {}
            op => traits.minds_strictness |= op.minds_strictness(),
        }
        traits.stores_by_key |= matches!(inst.op, Op::PutByVal(_));
        traits.bytes += estimated_bytes(inst.op);
    }
    if !traits.can_be_copied {
        traits.innermost_scope = function.scope;
    }
    Some(traits)
}

/// A copy takes the constant itself, so it can run where the variable is out of sight.
pub fn loaded_constant(op: Op, values: &[Value]) -> Option<Constant> {
    match op {
        Op::LoadVariable { variable, is_initialized: true }
            if let Value::Constant(constant) = values[variable.index()] =>
        {
            Some(constant)
        }
        _ => None,
    }
}

/// A tagged template gives one object for its place in the source, and data is large.
pub fn is_never_copied(op: Op) -> bool {
    matches!(op, Op::TemplateSite | Op::Data { .. })
}

/// Whether an instruction needs the arguments or the generator of the very frame that it runs in.
fn reads_own_frame(op: Op) -> bool {
    matches!(
        op,
        Op::ArgumentsLength
            | Op::ArgumentsElement
            | Op::ReifyArguments
            | Op::CallBuiltin(Builtin::CopyRestArgs | Builtin::ApplyArguments)
            | Op::StartGenerator
            | Op::StartStateMachine(_)
    )
}
