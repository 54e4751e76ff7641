//! Checks the rules that the passes and the code generator rely on. Debug builds run it before and
//! after every pass.

use super::{Function, Liveness, Op};

/// What a pass may ask of a function, beyond the rules that always hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// Shared variables have become registers and slots.
    PlacedVariables,
    /// No `Nop` stands between two instructions.
    NoGaps,
}

/// Describes the first rule that a function breaks.
pub fn verify(function: &Function) -> Result<(), String> {
    check_registers_exist(function)?;
    check_labels(function)?;
    let liveness = Liveness::new(function);
    if let Some(register) = liveness.unwritten().first() {
        return Err(format!("r{} is read before it is written", register.0));
    }
    let can_run_off = function.code.last().is_none_or(|last| !last.op.is_terminator());
    if can_run_off && liveness.graph.reachable().last() == Some(&true) {
        return Err("control runs off the end".to_owned());
    }
    Ok(())
}

pub fn unmet_need(function: &Function, needs: &[Need]) -> Option<Need> {
    needs.iter().copied().find(|&need| !is_met(need, function))
}

fn is_met(need: Need, function: &Function) -> bool {
    match need {
        Need::PlacedVariables => function.code.iter().all(|inst| match inst.op.function() {
            Some(_) => !function.reads(inst).is_empty(),
            None => !inst.op.awaits_layout(),
        }),
        Need::NoGaps => function.code.iter().all(|inst| inst.op != Op::Nop),
    }
}

fn check_registers_exist(function: &Function) -> Result<(), String> {
    let mut registers =
        function.code.iter().flat_map(|inst| function.args(inst).iter().chain(&inst.dst));
    match registers.find(|register| register.0 >= function.register_count) {
        Some(register) => Err(format!("r{} does not exist", register.0)),
        None => Ok(()),
    }
}

fn check_labels(function: &Function) -> Result<(), String> {
    let mut places = vec![None; function.label_count as usize];
    for (index, inst) in function.code.iter().enumerate() {
        if let Op::Label(label) = inst.op
            && places[label.index()].replace(index).is_some()
        {
            return Err(format!("L{} is placed twice", label.0));
        }
    }
    let is_handler = |place: usize| {
        let mut code = function.code[place..].iter().map(|inst| inst.op);
        code.find(|op| !matches!(op, Op::Label(_) | Op::Handler(_))) == Some(Op::Catch)
    };
    for (index, inst) in function.code.iter().enumerate() {
        for label in function.targets(inst.op) {
            match places[label.index()] {
                None => return Err(format!("a jump goes to L{}, which is not placed", label.0)),
                Some(place) if place < index && !function.may_loop => {
                    return Err(format!("a jump leads back to L{}, and none may", label.0));
                }
                Some(_) => {}
            }
        }
        if let Op::Handler(Some(label)) = inst.op
            && !places[label.index()].is_some_and(is_handler)
        {
            return Err(format!("the handler L{} does not start with Catch", label.0));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        ir::{Constant, Label, Reg, Signature, Test},
        strings::LiteralString,
    };

    fn verify_code(code: &[(Op, Option<u32>, &[Reg])]) -> Result<(), String> {
        let mut function = Function::new(Signature::new(LiteralString::EMPTY, false));
        (function.register_count, function.label_count) = (2, 1);
        for &(op, dst, args) in code {
            function.push(op, dst.map(Reg), args, 0);
        }
        verify(&function)
    }

    const NULL: Op = Op::Const(Constant::Null);

    #[test]
    fn accepts_a_function_that_returns() {
        assert_eq!(verify_code(&[(NULL, Some(0), &[]), (Op::Return, None, &[Reg(0)])]), Ok(()));
    }

    #[test]
    fn rejects_broken_control_flow() {
        assert_eq!(verify_code(&[(NULL, Some(0), &[])]).unwrap_err(), "control runs off the end");
        let error = verify_code(&[(Op::Jump(Label(0)), None, &[])]).unwrap_err();
        assert_eq!(error, "a jump goes to L0, which is not placed");
    }

    #[test]
    fn rejects_a_register_that_one_path_leaves_unwritten() {
        let skip = Op::Branch { test: Test::Truthy, when: true, to: Label(0) };
        let result = verify_code(&[
            (NULL, Some(0), &[]),
            (skip, None, &[Reg(0)]),
            (NULL, Some(1), &[]),
            (Op::Label(Label(0)), None, &[]),
            (Op::Return, None, &[Reg(1)]),
        ]);
        assert_eq!(result.unwrap_err(), "r1 is read before it is written");
    }
}
