//! Loads the constant of a last arm before the test, so that the other arm needs no jump over it.
//! `x = a?.b` becomes `x = undefined; if (a != null) x = a.b`.

use super::{Context, Pass, jumps::label_uses};
use crate::ir::{Function, Inst, Label, Need, Op, Reg};

pub const PASS: Pass = Pass { name: "defaults", needs: &[Need::NoGaps], run };

/// How many instructions the tests and the other arm may have together.
const MAX_LENGTH: usize = 24;

fn run(function: &mut Function, _: &mut Context) {
    if function.label_count == 0 {
        return;
    }
    let (mut jumps_to, mut loads, mut is_in_try) = (None, Vec::new(), false);
    for index in 0..function.code.len() {
        let inst = &function.code[index];
        // If the other arm threw, a handler would see the constant.
        if let Op::Handler(handler) = inst.op {
            is_in_try = handler.is_some();
        }
        if let Op::Jump(end) = inst.op
            && let [Inst { op: Op::Label(arm), .. }, load, last, ..] = function.code[index + 1..]
            && let (Op::Const(_), Some(result)) = (load.op, load.dst)
            && last.op == Op::Label(end)
            && !is_in_try
        {
            let flow = function.code.iter().map(|inst| inst.op).filter(Op::shapes_flow);
            let jumps = jumps_to.get_or_insert_with(|| label_uses(function, flow))[arm.index()];
            if let Some(first) = first_test(function, index, arm, jumps, result) {
                loads.push((first, load));
                function.code[index].remove();
                function.code[index + 2].remove();
            }
        }
    }
    function.insert(loads);
}

/// The first of the `jumps` to `arm`, if the code from there to `end` has no other way in or out,
/// and does nothing with `result` but write it at the very end.
fn first_test(
    function: &Function,
    end: usize,
    arm: Label,
    mut jumps: u32,
    result: Reg,
) -> Option<usize> {
    for index in (0..end).rev().take(MAX_LENGTH) {
        let inst = &function.code[index];
        let is_last = index + 1 == end;
        if function.args(inst).contains(&result) || (inst.dst == Some(result)) != is_last {
            return None;
        }
        match inst.op {
            Op::Branch { to, .. } if to == arm && jumps == 1 => return Some(index),
            Op::Branch { to, .. } if to == arm => jumps -= 1,
            op if op.shapes_flow() => return None,
            _ => {}
        }
    }
    None
}
