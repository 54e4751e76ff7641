//! What the inliner must know of a function's code before it puts that code anywhere else.

use crate::ir::{Builtin, Constant, Function, FunctionKind, Nest, Op, ScopeId};

#[derive(Clone, Copy)]
pub struct Traits {
    /// An estimate of its bytecode.
    pub bytes: u32,
    /// It has no closures, handlers, tagged templates or data, so several copies can stand for it.
    pub can_be_copied: bool,
    /// It has an instruction that behaves differently in strict code.
    pub minds_strictness: bool,
    /// No variable that it uses is in a scope further in.
    pub innermost_scope: ScopeId,
}

/// `None` if its code can run in no other frame.
pub fn traits_of(function: &Function, nest: &Nest) -> Option<Traits> {
    if function.signature.kind != FunctionKind::Normal {
        return None;
    }
    let innermost_scope = ScopeId::RUNTIME;
    let mut traits =
        Traits { bytes: 0, can_be_copied: true, minds_strictness: false, innermost_scope };
    for inst in &function.code {
        match inst.op {
            op if reads_own_frame(op) => return None,
            Op::EnterScope(_) | Op::Handler(_) | Op::TemplateSite | Op::Data { .. } => {
                traits.can_be_copied = false
            }
            op if op.function().is_some() => traits.can_be_copied = false,
            Op::LoadVariable { variable, .. } | Op::StoreVariable { variable, .. } => {
                let scope = nest.variables[variable.index()].scope;
                traits.innermost_scope = traits.innermost_scope.max(scope);
            }
            op => traits.minds_strictness |= op.minds_strictness(),
        }
        traits.bytes += estimated_bytes(inst.op);
    }
    if !traits.can_be_copied {
        traits.innermost_scope = function.scope;
    }
    Some(traits)
}

fn estimated_bytes(op: Op) -> u32 {
    match op {
        Op::Label(_) | Op::Move | Op::Param(_) | Op::Const(Constant::Undefined) => 0,
        Op::Return => 1,
        Op::Jump(_) | Op::GlobalObject => 2,
        Op::Const(_) | Op::Unary(_) => 3,
        Op::Branch { .. } | Op::Binary(..) => 4,
        Op::RegExp(_) => 14,
        _ => 5,
    }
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
