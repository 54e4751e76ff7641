//! The one traversal of a function's strings, and the verdict on each: identifier or plain string.

use super::{Constant, Function, Keys, Op};
use crate::strings::LiteralString;

/// One appearance of a string in the IR.
#[derive(Clone, Copy, Debug)]
pub struct StringOperand {
    pub string: LiteralString,
    pub site: StringSite,
    /// The index of its instruction, unless it belongs to the function's signature.
    pub instruction: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringSite {
    /// Written in the instruction itself.
    Immediate(Op),
    /// A key in an object literal's buffer.
    BufferKey,
    /// A value in an array or object literal's buffer.
    BufferValue,
    FunctionName,
    FunctionSource,
}

/// Whether a string at this site names a property. The VM interns those when it loads the file,
/// so that the instructions that use them never look at their text.
pub fn is_id_operand(site: StringSite) -> bool {
    matches!(
        site,
        StringSite::BufferKey
            | StringSite::Immediate(
                Op::DeclareGlobal(_)
                    | Op::GetGlobal(_)
                    | Op::PutGlobal(_)
                    | Op::GetById(_)
                    | Op::GetByIdWithReceiver(_)
                    | Op::DeleteById(_)
                    | Op::PutById(..)
                    | Op::DefineById(_)
                    | Op::PrivateName(_)
            )
    )
}

/// The array index that a property name spells, as `"7"` does and `"07"` does not. The
/// instructions that take a name accept no such one.
pub fn array_index(name: &[u8]) -> Option<u32> {
    match name {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] => {
            str::from_utf8(name).ok()?.parse().ok().filter(|&index| index != u32::MAX)
        }
        _ => None,
    }
}

impl Op {
    /// The string that is written in this instruction.
    pub fn string(self) -> Option<LiteralString> {
        match self {
            Self::Const(Constant::String(string))
            | Self::DeclareGlobal(string)
            | Self::GetGlobal(string)
            | Self::PutGlobal(string)
            | Self::GetById(string)
            | Self::GetByIdWithReceiver(string)
            | Self::DeleteById(string)
            | Self::PutById(string, _)
            | Self::DefineById(string)
            | Self::PrivateName(string) => Some(string),
            _ => None,
        }
    }
}

/// The constants of an array or object literal.
#[derive(Default)]
pub struct Buffer<'a> {
    /// An array has none.
    pub keys: &'a [Constant],
    pub values: &'a [Constant],
}

impl Function {
    /// The buffer that an instruction reads.
    pub fn buffer(&self, op: Op) -> Option<Buffer<'_>> {
        match op {
            Op::ArrayFromBuffer { start, count, .. } => Some(Buffer {
                keys: &[],
                values: &self.literals[start as usize..][..usize::from(count)],
            }),
            Op::ObjectFromBuffer { start, count } => {
                let count = usize::from(count);
                let (keys, values) = self.literals[start as usize..][..2 * count].split_at(count);
                Some(Buffer { keys, values })
            }
            _ => None,
        }
    }

    /// Visits every string of this function, in code order.
    pub fn for_each_string(&self, mut visit: impl FnMut(StringOperand)) {
        let mut visit =
            |string, site, instruction| visit(StringOperand { string, site, instruction });
        visit(self.signature.name, StringSite::FunctionName, None);
        if let Some(source) = self.signature.source {
            visit(source, StringSite::FunctionSource, None);
        }
        for (index, inst) in self.code.iter().enumerate() {
            let mut visit = |string, site| visit(string, site, Some(index));
            match inst.op {
                Op::ArrayFromBuffer { .. } | Op::ObjectFromBuffer { .. } => {
                    let Buffer { keys, values } = self.buffer(inst.op).unwrap_or_default();
                    for key in strings_in(keys) {
                        visit(key, StringSite::BufferKey);
                    }
                    for value in strings_in(values) {
                        visit(value, StringSite::BufferValue);
                    }
                }
                Op::Switch(table)
                    if let Keys::Strings { strings, .. } =
                        &self.jump_tables[table as usize].keys =>
                {
                    for &string in strings {
                        visit(string, StringSite::Immediate(inst.op));
                    }
                }
                Op::RegExp(regex) => {
                    let regex = &self.regexes[regex as usize];
                    visit(regex.pattern, StringSite::Immediate(inst.op));
                    visit(regex.flags, StringSite::Immediate(inst.op));
                }
                _ if let Some(string) = inst.op.string() => {
                    visit(string, StringSite::Immediate(inst.op))
                }
                _ => {}
            }
        }
    }
}

fn strings_in(constants: &[Constant]) -> impl Iterator<Item = LiteralString> {
    constants.iter().filter_map(|constant| match constant {
        Constant::String(string) => Some(*string),
        _ => None,
    })
}
