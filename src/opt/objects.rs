//! Keeps an object literal's values in registers, if the object itself goes nowhere. That happens
//! once `const { x, y } = point(1, 2)` has `point` inlined.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Context, Pass,
    fold::settle,
    jumps, outcomes,
    refolding::fold_again,
    type_sets::{ANY, OBJECT},
};
use crate::ir::{Buffer, Constant, Function, Inst, Need, Op, Reg};

pub const PASS: Pass = Pass { name: "objects", needs: &[Need::PlacedVariables], run };

/// Each field may take a register, and is found by a search through the others.
const MAX_FIELDS: usize = 64;
/// A round frees the objects that were only stored in those of the round before.
const MAX_ROUNDS: usize = 2;

#[derive(Clone, Copy)]
struct Field {
    key: Constant,
    /// `None` if an instruction defines it.
    initial: Option<Constant>,
    register: Option<Reg>,
}

/// By the register that holds the object.
type Literals = FxHashMap<Reg, SmallVec<[Field; 4]>>;

fn run(function: &mut Function, context: &mut Context) {
    for _ in 0..MAX_ROUNDS {
        if !take_apart(function) {
            return;
        }
        jumps::simplify(function);
        fold_again(function, context);
        (outcomes::PASS.run)(function, context);
    }
}

/// For the inliner, which can then follow the closures in `const { get, set } = signal(0)`.
pub fn take_apart_early(function: &mut Function) {
    if function.code.iter().any(makes_object)
        && read_through_copies(function)
        && take_apart(function)
    {
        function.sweep();
    }
}

/// Tells whether any literal has gone, or any test of one.
fn take_apart(function: &mut Function) -> bool {
    let mut literals = read_literals(function);
    if literals.is_empty() {
        return false;
    }
    let has_settled_test = settle_tests(function, &literals);
    drop_escaping(function, &mut literals);
    if literals.is_empty() {
        return has_settled_test;
    }
    replace_with_registers(function, literals);
    true
}

fn makes_object(inst: &Inst) -> bool {
    matches!(inst.op, Op::NewObject | Op::ObjectFromBuffer { .. }) && inst.args.range().is_empty()
}

/// `values` has not run yet, so a literal still reaches its readers through copies. Tells whether
/// any did.
fn read_through_copies(function: &mut Function) -> bool {
    let writes = function.write_counts();
    let mut originals = FxHashMap::default();
    let mut has_copies = false;
    for index in 0..function.code.len() {
        let inst = function.code[index];
        let Some(dst) = inst.dst.filter(|dst| writes[dst.index()] == 1) else { continue };
        if makes_object(&inst) {
            originals.insert(dst, dst);
        } else if matches!(inst.op, Op::Move)
            && let Some(&original) = originals.get(&function.args(&inst)[0])
        {
            originals.insert(dst, original);
            function.code[index].remove();
            has_copies = true;
        }
    }
    if has_copies {
        for operand in &mut function.operands {
            *operand = originals.get(operand).copied().unwrap_or(*operand);
        }
        function.sweep();
    }
    has_copies
}

/// The small literals that have a register to themselves, and are read from.
fn read_literals(function: &Function) -> Literals {
    let mut literals = Literals::default();
    let mut made_at = Vec::new();
    for (index, inst) in function.code.iter().enumerate() {
        match (inst.op, inst.dst) {
            (_, Some(dst)) if makes_object(inst) => {
                made_at.resize(function.register_count as usize, None);
                made_at[dst.index()] = Some(index as u32);
            }
            (Op::GetById(_) | Op::GetByIndex(_), _) => {
                let object = function.args(inst)[0];
                if let Some(index) = made_at.get_mut(object.index()).and_then(Option::take) {
                    let Buffer { keys, values } =
                        function.buffer(function.code[index as usize].op).unwrap_or_default();
                    let field =
                        |(&key, &value)| Field { key, initial: Some(value), register: None };
                    if keys.len() <= MAX_FIELDS {
                        literals.insert(object, keys.iter().zip(values).map(field).collect());
                    }
                }
            }
            _ => {}
        }
    }
    if !literals.is_empty() {
        let writes = function.write_counts();
        literals.retain(|object, _| writes[object.index()] == 1);
    }
    literals
}

/// Keeps the literals of which only their own properties are used.
fn drop_escaping(function: &Function, literals: &mut Literals) {
    for inst in &function.code {
        for (position, object) in function.args(inst).iter().enumerate() {
            let Some(fields) = literals.get_mut(object) else { continue };
            match (inst.op, field_of(inst.op, fields)) {
                (Op::DefineSlot(_), Some(field)) if position == 0 => fields[field].initial = None,
                (_, Some(_)) if position == 0 => {}
                (Op::DefineById(name), None) if position == 0 && fields.len() < MAX_FIELDS => {
                    fields.push(Field {
                        key: Constant::String(name),
                        initial: None,
                        register: None,
                    })
                }
                _ => {
                    literals.remove(object);
                }
            }
        }
    }
}

fn field_of(op: Op, fields: &[Field]) -> Option<usize> {
    match op {
        Op::DefineSlot(slot) => Some(slot.into()),
        Op::GetById(name) | Op::PutById(name, _) | Op::DefineById(name) => {
            fields.iter().position(|field| field.key == Constant::String(name))
        }
        Op::GetByIndex(index) => {
            fields.iter().position(|field| field.key == Constant::number(index))
        }
        _ => None,
    }
}

/// As in `point?.x`, or in `point && point.x`. Tells whether there are any.
fn settle_tests(function: &mut Function, literals: &Literals) -> bool {
    let mut has_settled = false;
    for index in 1..function.code.len() {
        if let Op::Branch { test, .. } = function.code[index].op
            && literals.contains_key(&tested_value(function, index))
            && let Some(outcome) = outcomes::decide(test, [OBJECT, ANY])
        {
            settle(&mut function.code[index], outcome);
            has_settled = true;
        }
    }
    has_settled
}

/// `a && b` copies `a` to its result, and tests that.
fn tested_value(function: &Function, branch: usize) -> Reg {
    let (before, tested) = (&function.code[branch - 1], function.args(&function.code[branch])[0]);
    let is_copy = matches!(before.op, Op::Move) && before.dst == Some(tested);
    if is_copy { function.args(before)[0] } else { tested }
}

fn replace_with_registers(function: &mut Function, mut literals: Literals) {
    let mut initial_values = Vec::new();
    for index in 0..function.code.len() {
        let inst = function.code[index];
        let Inst { op, dst, at, .. } = inst;
        if let Some(fields) = dst.and_then(|dst| literals.get_mut(&dst)) {
            for field in fields {
                field.register = Some(function.new_register());
                if let Some(initial) = field.initial.map(Op::Const) {
                    initial_values
                        .push((index, function.instruction(initial, field.register, &[], at)));
                }
            }
            function.code[index].remove();
        } else if let Some(fields) = function.args(&inst).first().and_then(|it| literals.get(it)) {
            let register = field_of(op, fields).and_then(|field| fields[field].register);
            let register = register.expect("a literal is made before its fields are used");
            let (to, from) = match *function.args(&inst) {
                [_, value] => (Some(register), value),
                _ => (dst, register),
            };
            function.code[index] = function.instruction(Op::Move, to, &[from], at);
        }
    }
    function.insert(initial_values);
}
