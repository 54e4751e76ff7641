//! Reads the IR that [`Printer`] writes, so that a test of a pass can show its input as text.
//! There is no second grammar to keep in step: for each line it tries the operations that the
//! line's numbers could stand for, and keeps the one that prints the same.

use super::{
    BinaryOp, Constant, Function, FunctionId, FunctionKind, Label, Mode, Nest, Op, Operands,
    Printer, Reg, Scope, ScopeId, Signature, Test, UnaryOp, Variable, VariableId,
};
use crate::strings::{Interner, LiteralString};

pub fn function(text: &str, interner: &Interner) -> Function {
    let mut function = Function::new(Signature::new(LiteralString::EMPTY, false));
    for line in lines(text) {
        add_instruction(&mut function, line, interner);
    }
    function
}

/// Scopes come first, as `s1 in s0: v0, v1`. Then each function's code follows a line such as
/// `function 1 in s1`, which may end with `strict`. Each kind is numbered in order.
pub fn nest(text: &str, interner: &Interner) -> Nest {
    let mut nest = Nest { functions: vec![], scopes: vec![Scope::RUNTIME], variables: vec![] };
    for line in lines(text) {
        if line.starts_with("function") {
            let signature = Signature::new(LiteralString::EMPTY, line.ends_with("strict"));
            let scope = ScopeId(numbers(line, "s")[0]);
            nest.functions.push(Function { scope, ..Function::new(signature) });
        } else if let Some(function) = nest.functions.last_mut() {
            add_instruction(function, line, interner);
        } else {
            add_scope(&mut nest, line);
        }
    }
    nest
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// The numbers that follow `prefix`: for `r`, the registers.
fn numbers(line: &str, prefix: &str) -> Vec<u32> {
    let words = line.split([' ', ',', ':']);
    words.filter_map(|word| word.strip_prefix(prefix)?.parse().ok()).collect()
}

fn add_scope(nest: &mut Nest, line: &str) {
    let [scope, parent] = numbers(line, "s")[..] else { panic!("not a scope: {line}") };
    let first = nest.variables.len() as u32;
    for _ in numbers(line, "v") {
        nest.variables.push(Variable { scope: ScopeId(scope), is_written_once: false, at: 0 });
    }
    let variables = first..nest.variables.len() as u32;
    nest.scopes.push(Scope { parent: ScopeId(parent), variables });
}

fn add_instruction(function: &mut Function, line: &str, interner: &Interner) {
    let registers: Vec<_> = numbers(line, "r").into_iter().map(Reg).collect();
    for register in &registers {
        function.register_count = function.register_count.max(register.0 + 1);
    }
    for label in numbers(line, "L") {
        function.label_count = function.label_count.max(label + 1);
    }
    let (dst, args) = registers.split_at(usize::from(line.contains(" = ")));
    for op in candidates(line, interner).into_iter().filter(|op| op.written_args() <= args.len()) {
        let inst = function.instruction(op, dst.first().copied(), args, 0);
        if (Printer { function, interner }).in_full(&inst) == line {
            function.code.push(inst);
            return;
        }
    }
    panic!("no operation that the reader knows prints as `{line}`");
}

fn candidates(line: &str, interner: &Interner) -> Vec<Op> {
    use Op::*;
    let first = |prefix| numbers(line, prefix).first().copied().unwrap_or(0);
    let (number, scope, variable) = (first(""), ScopeId(first("s")), VariableId(first("v")));
    let (label, slot) = (super::Label(first("L")), number as u16);
    let string = interner.intern(line.split('"').nth(1).unwrap_or_default().as_bytes());

    let mut ops = vec![Move, GlobalObject, SloppyThis, NewTarget, NewObject, Call, Construct];
    ops.extend([StartGenerator, Catch, Return, Throw, Yield { delegated: false }]);
    ops.extend([Label(label), Jump(label), Handler(Some(label)), Handler(None)]);
    ops.extend([Param(number), OuterEnvironment(number as u8), GetById(string)]);
    ops.extend([DefineById(string), Unary(UnaryOp::CheckInitialized), GetByVal]);
    for mode in [Mode::Own, Mode::Sloppy, Mode::Strict] {
        ops.extend([PutById(string, mode), PutByVal(mode)]);
    }
    ops.extend([EnvironmentAbove(number as u8), Unary(UnaryOp::TypeOf)]);
    ops.extend([EnterScope(scope), RenewScope(scope)]);
    ops.push(Closure(FunctionId(number), FunctionKind::Normal));
    ops.extend([Constant::Undefined, Constant::Null, Constant::number(number)].map(Const));
    ops.push(Const(Constant::String(string)));
    ops.extend([UnaryOp::Not, UnaryOp::Increment, UnaryOp::ToNumeric].map(Unary));
    for operands in [Operands::Any, Operands::Numbers] {
        ops.extend(BINARY.map(|operator| Binary(operator, operands)));
    }
    for flag in [false, true] {
        ops.push(Const(Constant::Bool(flag)));
        ops.extend([LoadSlot { slot, stable: flag }, StoreSlot { slot, stable: flag }]);
        ops.push(LoadVariable { variable, is_initialized: flag });
        ops.push(StoreVariable { variable, is_reset: flag });
        ops.extend(branches(flag, label));
    }
    ops
}

const BINARY: [BinaryOp; 5] =
    [BinaryOp::Add, BinaryOp::Multiply, BinaryOp::Less, BinaryOp::Equal, BinaryOp::StrictEqual];

fn branches(when: bool, to: Label) -> impl Iterator<Item = Op> {
    let comparisons = BINARY.map(|operator| Test::Compare(operator, Operands::Any));
    comparisons.into_iter().chain([Test::Truthy]).map(move |test| Op::Branch { test, when, to })
}
