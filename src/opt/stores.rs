//! Removes a store to a captured variable that the next one replaces before any code can look, as in
//! `state ^= state << 13; state ^= state >>> 17` once `state` is known to be a number.

use super::{Context, Pass};
use crate::ir::{Function, Need, Op};

pub const PASS: Pass = Pass { name: "stores", needs: &[Need::PlacedVariables], run };

fn run(function: &mut Function, context: &mut Context) {
    // Any other arithmetic may call a `valueOf`.
    if context.pure_arithmetic == 0 {
        return;
    }
    // The latest store, while nothing can have seen it.
    let mut unseen = None;
    for index in 0..function.code.len() {
        let inst = function.code[index];
        match inst.op {
            Op::StoreSlot { slot, .. } | Op::StoreNonPointer(slot) => {
                let place = (function.args(&inst)[0], slot);
                if let Some((earlier, earlier_place)) = unseen.replace((index, place))
                    && earlier_place == place
                {
                    function.code[earlier].remove();
                    context.liveness = None;
                }
            }
            Op::Nop | Op::Const(_) => {}
            op if op.is_pure_arithmetic() => {}
            _ => unseen = None,
        }
    }
}
