//! Babel and esbuild write a class's field as `define(this, "size", 0)`. That runs for each
//! instance, and is several times quicker once its key is a constant. So it counts as in a loop.

use super::{Inliner, splice::Call};
use crate::ir::{Constant, FunctionId, Inst, Invoke, Op};

/// The key follows the callee, its `this` and the object.
const KEY_OPERAND: usize = 3;
/// The key is looked for only this many instructions before the call.
const MAX_VALUE_LENGTH: usize = 16;

impl Inliner<'_> {
    pub(super) fn defines_field(&self, id: FunctionId, call: Call, callee: FunctionId) -> bool {
        let caller = &self.nest.functions[id.index()];
        let has_instance = self.summaries[id.index()].reads_this
            || caller.signature.invoke == Invoke::ConstructOnly;
        let key = caller.args(&caller.code[call.index]).get(KEY_OPERAND);
        let loads_key = |inst: &Inst| {
            matches!(inst.op, Op::Const(Constant::String(_))) && inst.dst.as_ref() == key
        };
        has_instance
            && self.traits[callee.index()].is_some_and(|it| it.stores_by_key)
            && caller.code[..call.index].iter().rev().take(MAX_VALUE_LENGTH).any(loads_key)
    }
}
