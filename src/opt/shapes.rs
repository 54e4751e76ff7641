//! Makes an object literal with all its keys at once, on a VM that has no direct slots. There,
//! lowering adds the keys one by one, which is shorter but takes the VM up to twice as long.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Context, Pass, constants::Constants};
use crate::ir::{Constant, Function, Mode, Op};

pub const PASS: Pass = Pass { name: "shapes", needs: &[], run };

/// Each key costs about three bytes more, and the literal eight.
const MIN_KEYS: usize = 4;
const MIN_HOT_KEYS: usize = 3;
/// The VM shares no shape that has more.
const MAX_KEYS: usize = 64;

/// The indices of a literal's instructions.
struct Literal {
    start: usize,
    definitions: SmallVec<[usize; 8]>,
}

fn run(function: &mut Function, context: &mut Context) {
    if context.options.target.has_direct_slots() || !context.is_hot_or_short(function) {
        return;
    }
    let min_keys = if context.is_hot { MIN_HOT_KEYS } else { MIN_KEYS };
    let mut literals = find_literals(function);
    literals.retain(|it| (min_keys..=MAX_KEYS).contains(&it.definitions.len()));
    if literals.is_empty() {
        return;
    }
    let (writes, constants) = (function.write_counts(), Constants::default());
    for literal in literals {
        if function.code[literal.start].dst.is_some_and(|dst| writes[dst.index()] == 1) {
            make_at_once(function, &literal, &constants);
        }
    }
}

fn find_literals(function: &Function) -> Vec<Literal> {
    let (mut literals, mut in_register) = (Vec::new(), FxHashMap::default());
    for (index, inst) in function.code.iter().enumerate() {
        match (inst.op, inst.dst) {
            (Op::NewObject, Some(dst)) => {
                in_register.insert(dst, literals.len());
                literals.push(Literal { start: index, definitions: SmallVec::new() });
            }
            (Op::DefineById(_), _) if let Some(&nth) = in_register.get(&function.args(inst)[0]) => {
                literals[nth].definitions.push(index)
            }
            _ => {}
        }
    }
    literals
}

fn make_at_once(function: &mut Function, literal: &Literal, constants: &Constants) {
    let (start, mut values) = (function.literals.len() as u32, Vec::new());
    for &index in &literal.definitions {
        let Op::DefineById(name) = function.code[index].op else { continue };
        let value = constants.of(function.args(&function.code[index])[1], function);
        // These VMs have neither in a buffer. The second comes after a check that always throws.
        let value = value.filter(|it| !matches!(it, Constant::Undefined | Constant::Uninitialized));
        function.literals.push(Constant::String(name));
        values.push(value.unwrap_or(Constant::Null));
        match value {
            Some(_) => function.code[index].remove(),
            None => function.code[index].op = Op::PutById(name, Mode::Own),
        }
    }
    function.code[literal.start].op = Op::ObjectFromBuffer { start, count: values.len() as u16 };
    function.literals.extend(values);
}
