//! An instruction of a bytecode file in; the string IDs that it uses out, each with its place.
//! The IDs are as the file has them, unchecked.

use crate::hbc::{BytecodeError, BytecodeFile, Instruction, Literal, Opcode, Value};

/// Where a file can hold a string ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Operand { opcode: Opcode, bytes: usize },
    LiteralKey,
    LiteralValue,
    SwitchCase,
    FunctionName { has_large_header: bool },
    FunctionSource,
}

/// The IDs in the instruction's own bytes.
pub fn operands(instruction: &Instruction) -> impl Iterator<Item = (u32, Place)> {
    let opcode = instruction.opcode;
    let operands = instruction.operands().zip(instruction.operand_sizes());
    operands.filter_map(move |(value, bytes)| match value {
        Value::String(id) => Some((id, Place::Operand { opcode, bytes })),
        _ => None,
    })
}

/// Visits the IDs in the tables that the instruction points to. Returns how many entries it read.
pub fn for_each_in_tables(
    file: &BytecodeFile,
    instruction: &Instruction,
    mut visit: impl FnMut(u32, Place),
) -> Result<usize, BytecodeError> {
    let mut entries = 0;
    for (case, _) in instruction.cases() {
        entries += 1;
        if let Value::String(id) = case {
            visit(id, Place::SwitchCase);
        }
    }
    let Some((keys, values)) = file.literal(instruction)? else { return Ok(entries) };
    let keys = keys.into_iter().flatten().map(|key| (key, Place::LiteralKey));
    for (literal, place) in keys.chain(values.map(|value| (value, Place::LiteralValue))) {
        entries += 1;
        if let Literal::String(id) = literal? {
            visit(id, place);
        }
    }
    Ok(entries)
}
