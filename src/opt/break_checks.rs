//! Lets a debugger or a time limit interrupt a function as it starts, and on each pass of
//! `while (true) {}`, if the options ask for that.

use super::{Context, Pass};
use crate::ir::{Function, Op};

pub const PASS: Pass = Pass { name: "break_checks", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    if !context.options.async_break_checks {
        return;
    }
    let start = usize::from(function.code[0].op == Op::StartGenerator);
    let mut places = vec![start];
    let mut is_placed = vec![false; function.label_count as usize];
    for (index, inst) in function.code.iter().enumerate() {
        if let Op::Label(label) = inst.op {
            is_placed[label.index()] = true;
        } else if function.targets(inst.op).any(|label| is_placed[label.index()]) {
            places.push(index);
        }
    }
    let mut checks = Vec::with_capacity(places.len());
    for index in places {
        let at = function.code[index].at;
        checks.push((index, function.instruction(Op::AsyncBreakCheck, None, &[], at)));
    }
    function.insert(checks);
    context.liveness = None;
}
