//! Skips a test whose outcome the way to it has settled. With `const isAB = x => x.a && x.b`
//! inlined in `if (isAB(x))`, a false `x.a` goes straight to the `else`. So does the `undefined`
//! of a missing `a` in `a?.b ?? c`, to the `c`.

use super::{Context, Pass, constants::Constants, fold::decide, jumps};
use crate::ir::{Constant, Function, Inst, Label, Need, Op, Reg, Test};

pub const PASS: Pass = Pass { name: "branches", needs: &[Need::NoGaps], run };

/// A label that only leads to a branch.
#[derive(Clone, Copy)]
struct Junction {
    test: Test,
    /// The index of the branch.
    branch: usize,
}

fn run(function: &mut Function, _: &mut Context) {
    if function.label_count == 0 {
        return;
    }
    let mut junctions = vec![None; function.label_count as usize];
    let mut skips = Skips::default();
    // From the end, so that a junction's own exits have been settled.
    for index in (0..function.code.len()).rev() {
        let junction = |label: Label| junctions.get(label.index()).copied().flatten();
        let next = || function.code.get(index + 1).map(|next| next.op);
        match function.code[index].op {
            Op::Label(label) => {
                junctions[label.index()] = match next() {
                    Some(Op::Label(next)) => junction(next),
                    Some(Op::Branch { test, .. }) => Some(Junction { test, branch: index + 1 }),
                    _ => None,
                };
            }
            Op::Branch { to, .. } if let Some(junction) = junction(to) => {
                skips.after_branch(function, index, junction)
            }
            Op::Const(constant)
                if let Some(Op::Jump(to) | Op::Label(to)) = next()
                    && let Some(junction) = junction(to) =>
            {
                skips.after_constant(function, index, constant, junction)
            }
            _ => {}
        }
    }
    if skips.count > 0 {
        function.insert(skips.additions);
        jumps::simplify(function);
    }
}

#[derive(Default)]
struct Skips {
    count: u32,
    additions: Vec<(usize, Inst)>,
    constants: Constants,
}

impl Skips {
    fn after_branch(&mut self, function: &mut Function, index: usize, junction: Junction) {
        let [own, next] = [index, junction.branch].map(|it| &function.code[it]);
        if let Op::Branch { test: test @ Test::Truthy, when, .. } = own.op
            && junction.test == test
            && function.args(own) == function.args(next)
        {
            let to = self.exit(function, junction, when);
            function.code[index].op = Op::Branch { test, when, to };
        }
    }

    fn after_constant(
        &mut self,
        function: &mut Function,
        index: usize,
        constant: Constant,
        junction: Junction,
    ) {
        let Inst { dst: Some(dst), at, .. } = function.code[index] else { return };
        let args = function.args(&function.code[junction.branch]);
        let value_of =
            |&arg: &Reg| if arg == dst { Some(constant) } else { self.constants.of(arg, function) };
        if args.contains(&dst)
            && let Some(outcome) =
                decide(junction.test, [value_of(&args[0]), args.get(1).and_then(value_of)])
        {
            let jump = Op::Jump(self.exit(function, junction, outcome));
            self.additions.push((index + 1, function.instruction(jump, None, &[], at)));
        }
    }

    /// Where a junction goes if its test has this outcome.
    fn exit(&mut self, function: &mut Function, junction: Junction, outcome: bool) -> Label {
        self.count += 1;
        let Inst { op, at, .. } = function.code[junction.branch];
        if let Op::Branch { when, to, .. } = op
            && when == outcome
        {
            return to;
        }
        let after = function.new_label();
        let label = function.instruction(Op::Label(after), None, &[], at);
        self.additions.push((junction.branch + 1, label));
        after
    }
}
