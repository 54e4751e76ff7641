//! Lets equal tiny functions, such as a bundle's hundreds of `function () {}`, share one ID and so
//! one header. Only those that cannot throw do: a stack trace would name the wrong one's line.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    ir::{Function, FunctionId, FunctionKind, Op, Reg},
    strings::LiteralString,
};

const MAX_INSTRUCTIONS: usize = 8;

#[derive(Default)]
pub struct Twins {
    first_of: FxHashMap<Likeness, FunctionId>,
}

/// All that the file will hold of a function.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    name: LiteralString,
    length: u32,
    strict: bool,
    invoke: u8,
    code: SmallVec<[(Op, Option<Reg>); 4]>,
    operands: SmallVec<[Reg; 4]>,
}

impl Twins {
    /// The ID of the first function like this one. That is `fresh`, if there has been none.
    pub fn id_of(&mut self, function: &Function, fresh: FunctionId) -> FunctionId {
        likeness(function).map_or(fresh, |likeness| *self.first_of.entry(likeness).or_insert(fresh))
    }
}

fn likeness(function: &Function) -> Option<Likeness> {
    let Function { signature, code, .. } = function;
    let refers_to_table = |op| {
        matches!(op, Op::Closure(..) | Op::Stub(_) | Op::Switch(_) | Op::RegExp(_) | Op::BigInt(_))
            || function.buffer(op).is_some()
    };
    let is_plain = code.len() <= MAX_INSTRUCTIONS
        && signature.kind == FunctionKind::Normal
        && signature.source.is_none()
        && !code.iter().any(|inst| inst.op.can_throw() || refers_to_table(inst.op));
    is_plain.then(|| Likeness {
        name: signature.name,
        length: signature.length,
        strict: signature.strict,
        invoke: signature.invoke as u8,
        code: code.iter().map(|inst| (inst.op, inst.dst)).collect(),
        operands: code.iter().flat_map(|inst| function.args(inst)).copied().collect(),
    })
}
