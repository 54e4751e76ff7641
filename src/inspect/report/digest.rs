//! A function's instructions in; a hash of what they do out. IDs, offsets and operand widths do
//! not enter it, so it survives a new layout. The functions that it makes have their own.

use super::inventory::Reader;
use crate::{
    BytecodeError,
    backend::matching::hash,
    hbc::{Field, Instruction, Opcode, StoredFunction, Value},
};

type Result<T> = std::result::Result<T, BytecodeError>;

/// The place of each instruction, to tell a jump's target by its number.
pub struct Addresses(Vec<u32>);

impl Addresses {
    pub fn of(instructions: &[Instruction]) -> Self {
        Self(instructions.iter().map(|instruction| instruction.address).collect())
    }

    fn index(&self, address: u32) -> u64 {
        self.0.partition_point(|&other| other < address) as u64
    }
}

impl<'a> Reader<'a> {
    pub fn digest(&mut self, at: &Instruction<'a>, addresses: &Addresses) -> Result<u64> {
        let (opcode, lists) = (at.opcode.narrowest(), self.file.lists(at)?);
        let has_offsets = !lists.is_empty() || !at.jump_table.is_empty();
        let mut digest = opcode as u64;
        for (index, operand) in at.operands().enumerate() {
            let is_length = opcode == Opcode::NewArrayWithBuffer && index == 1;
            if !(has_offsets && matches!(operand, Value::Unsigned(_))) || is_length {
                digest = hash((digest, self.digest_value(operand, addresses)?));
            }
        }
        for list in lists {
            digest = hash((digest, self.use_list(list)?));
        }
        // The cases of a switch on strings are in the order of their IDs.
        for (case, address) in at.cases() {
            let case = hash((self.digest_value(case, addresses)?, addresses.index(address)));
            digest = digest.wrapping_add(case);
        }
        Ok(digest)
    }

    fn digest_value(&mut self, value: Value, addresses: &Addresses) -> Result<u64> {
        Ok(match value {
            Value::Register(number) | Value::Unsigned(number) => number.into(),
            Value::Signed(number) => number as u64,
            Value::Double(number) => number.to_bits(),
            Value::Builtin(number) => number.into(),
            Value::Address(address) => addresses.index(address),
            Value::String(id) => self.use_string(id)?,
            Value::BigInt(id) => self.use_bytes(self.file.bigint(id)?)?,
            Value::Regex(id) => self.use_bytes(self.file.regex(id)?)?,
            Value::Function(_) => 0,
        })
    }
}

/// Adds what a function has apart from its body.
pub fn with_header(body: u64, function: &StoredFunction, addresses: &Addresses) -> u64 {
    let header = &function.header;
    let modes = (header.is_strict(), header.invoke() as u8, header.kind());
    let handlers = function.handlers().flat_map(|it| [it.start, it.end, it.target]);
    let start = hash((body, header[Field::ParamCount], modes));
    handlers.fold(start, |digest, address| hash((digest, addresses.index(address))))
}
