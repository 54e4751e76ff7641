//! Works out `Math.min(a, b)`, `Math.max(a, b)` and `Math.abs(a)` by comparing, which takes the VM
//! half as long as a call. The call stays for a replaced function, and for what is no number.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Context, Pass, constants::Constants};
use crate::{
    ir::{BinaryOp, Builtin, Constant, Function, Inst, Label, Op, Operands, Reg, Test, TypeSet},
    strings::Interner,
};

pub const PASS: Pass = Pass { name: "math", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    if !context.options.target.has_builtin_tests() || !context.is_hot_or_short(function) {
        return;
    }
    let calls = find_calls(function, context.interner);
    if calls.is_empty() {
        return;
    }
    let (mut additions, constants) = (Vec::new(), Constants::default());
    for (index, builtin) in calls {
        let call = function.code[index];
        let mut code = Expansion::new(function, call.at);
        code.expand(call, builtin, &constants);
        additions.extend(code.instructions.into_iter().map(|inst| (index, inst)));
        function.code[index].remove();
    }
    function.insert(additions);
}

/// The calls that look like these. None has to be, since the code checks its callee.
fn find_calls(function: &Function, interner: &Interner) -> Vec<(usize, Builtin)> {
    let is_math = |op: &Op| matches!(op, Op::GetGlobal(name) if &*interner.text(*name) == b"Math");
    let reads = function.code.windows(2).filter(|pair| is_math(&pair[0].op));
    let callees: FxHashMap<_, _> = reads.filter_map(|pair| method(&pair[1], interner)).collect();
    if callees.is_empty() {
        return Vec::new();
    }
    let as_call = |(index, inst): (usize, &Inst)| {
        let (Op::Call, [callee, _this, values @ ..]) = (inst.op, function.args(inst)) else {
            return None;
        };
        let builtin = *callees.get(callee)?;
        let count = if builtin == Builtin::MathAbs { 1 } else { 2 };
        (values.len() == count).then_some((index, builtin))
    };
    function.code.iter().enumerate().filter_map(as_call).collect()
}

fn method(inst: &Inst, interner: &Interner) -> Option<(Reg, Builtin)> {
    let Op::GetById(name) = inst.op else { return None };
    let builtin = match &*interner.text(name) {
        b"abs" => Builtin::MathAbs,
        b"max" => Builtin::MathMax,
        b"min" => Builtin::MathMin,
        _ => return None,
    };
    Some((inst.dst?, builtin))
}

/// The code for one call.
struct Expansion<'a> {
    function: &'a mut Function,
    instructions: Vec<Inst>,
    at: u32,
    result: Reg,
    end: Label,
}

impl<'a> Expansion<'a> {
    fn new(function: &'a mut Function, at: u32) -> Self {
        let (result, end) = (function.new_register(), function.new_label());
        Self { function, instructions: Vec::new(), at, result, end }
    }

    fn expand(&mut self, call: Inst, builtin: Builtin, constants: &Constants) {
        let args = SmallVec::<[Reg; 4]>::from_slice(self.function.args(&call));
        let slow = self.function.new_label();
        self.add(
            Op::Branch { test: Test::Builtin(builtin), when: false, to: slow },
            None,
            &args[..1],
        );
        for &value in &args[2..] {
            if !matches!(constants.of(value, self.function), Some(Constant::Number(_))) {
                let test = Test::TypeOf(TypeSet::NUMBER);
                self.add(Op::Branch { test, when: false, to: slow }, None, &[value]);
            }
        }
        match (builtin, &args[2..]) {
            // Neither is less if they are equal, or if one is `NaN`. The call tells 0 from -0.
            (Builtin::MathMin, &[a, b]) => {
                self.give_if_less(a, [a, b]);
                self.give_if_less(b, [b, a]);
            }
            (Builtin::MathMax, &[a, b]) => {
                self.give_if_less(b, [a, b]);
                self.give_if_less(a, [b, a]);
            }
            _ => self.absolute(args[2]),
        }
        self.add(Op::Label(slow), None, &[]);
        self.add(Op::Call, Some(self.result), &args);
        self.add(Op::Label(self.end), None, &[]);
        self.add(Op::Move, call.dst, &[self.result]);
    }

    fn absolute(&mut self, value: Reg) {
        let zero = self.function.new_register();
        self.add(Op::Const(Constant::number(0)), Some(zero), &[]);
        self.give_if_less(value, [zero, value]);
        // As arithmetic on known numbers, it could move above the test of its type.
        self.add(Op::Binary(BinaryOp::Subtract, Operands::Any), Some(self.result), &[zero, value]);
        self.add(Op::Jump(self.end), None, &[]);
    }

    fn give_if_less(&mut self, value: Reg, compared: [Reg; 2]) {
        let test = Test::Compare(BinaryOp::Less, Operands::Numbers);
        self.add(Op::Move, Some(self.result), &[value]);
        self.add(Op::Branch { test, when: true, to: self.end }, None, &compared);
    }

    fn add(&mut self, op: Op, dst: Option<Reg>, args: &[Reg]) {
        self.instructions.push(self.function.instruction(op, dst, args, self.at));
    }
}
