//! Lets a string skip its conversion, as `user.name` does in `` `${user.name}: ${text}` ``.
//! The VM's `ToPropertyKey` takes the slow way even for a string.

use super::{Context, Pass};
use crate::ir::{Function, Inst, Op, Test, TypeSet, UnaryOp};

pub const PASS: Pass = Pass { name: "templates", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    // Each test takes 8 bytes.
    if !context.is_hot && !function.may_loop {
        return;
    }
    let mut additions = Vec::new();
    for index in 0..function.code.len() {
        let Inst { op: convert @ Op::Unary(UnaryOp::ToPropertyKey), dst: Some(key), at, .. } =
            function.code[index]
        else {
            continue;
        };
        let end = function.new_label();
        let skip = Op::Branch { test: Test::TypeOf(TypeSet::STRING), when: true, to: end };
        // No handler reads a key, so none can see that it is written early.
        function.code[index].replace(Op::Move, 1);
        additions.extend([
            (index + 1, function.instruction(skip, None, &[key], at)),
            (index + 1, function.instruction(convert, Some(key), &[key], at)),
            (index + 1, function.instruction(Op::Label(end), None, &[], at)),
        ]);
    }
    if !additions.is_empty() {
        function.insert(additions);
        context.liveness = None;
    }
}
