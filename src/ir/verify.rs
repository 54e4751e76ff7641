//! Checks the rules that the passes and the code generator rely on. Debug builds run it on every
//! function.

use super::{Function, Liveness, Op};

/// Describes the first rule that a function breaks. The function has no unreachable code.
pub fn verify(function: &Function) -> Result<(), String> {
    check_registers_exist(function)?;
    check_labels(function)?;
    if !function
        .code
        .iter()
        .rfind(|inst| !matches!(inst.op, Op::Handler(_)))
        .is_some_and(|last| last.op.is_terminator())
    {
        return Err("control runs off the end".to_owned());
    }
    match Liveness::new(function).unwritten {
        Some(register) => Err(format!("r{} is read before it is written", register.0)),
        None => Ok(()),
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
    let mut result = Ok(());
    for inst in &function.code {
        function.for_each_target(inst.op, |label| {
            if places[label.index()].is_none() {
                result = Err(format!("a jump goes to L{}, which is not placed", label.0));
            }
        });
        if let Op::Handler(Some(label)) = inst.op
            && !places[label.index()].is_some_and(is_handler)
        {
            result = Err(format!("the handler L{} does not start with Catch", label.0));
        }
    }
    result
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
        code.iter().for_each(|&(op, dst, args)| function.push(op, dst.map(Reg), args, 0));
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
