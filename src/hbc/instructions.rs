//! Decodes a stored function's body into instructions, with their operands and jump tables.
//! An instruction lies wholly inside the file, but the IDs and addresses in it are unchecked.

use super::layout::{ALIGNMENT, little_endian, records, span};
use super::opcode::{Form, Operand};
use super::{BytecodeError, Opcode};
use crate::Target;

/// A decoded operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Register(u32),
    Unsigned(u32),
    Signed(i32),
    Double(f64),
    /// From the start of the function.
    Address(u32),
    String(u32),
    Function(u32),
    BigInt(u32),
    Regex(u32),
    Builtin(u8),
}

/// An entry of a jump table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    pub value: Value,
    /// From the start of the function.
    pub address: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction<'a> {
    /// From the start of the function.
    pub address: u32,
    pub opcode: Opcode,
    /// The opcode's number and the operands.
    pub bytes: &'a [u8],
    /// Empty unless this is a switch.
    pub jump_table: &'a [u8],
    kinds: &'static [Operand],
}

impl Instruction<'_> {
    pub fn operands(&self) -> impl Iterator<Item = Value> {
        self.operand_bits().map(|(kind, bits)| match kind {
            Operand::R | Operand::R32 => Value::Register(bits as u32),
            Operand::U8 | Operand::U16 | Operand::U32 => Value::Unsigned(bits as u32),
            Operand::I32 => Value::Signed(bits as i32),
            Operand::F64 => Value::Double(f64::from_bits(bits)),
            Operand::Addr8 => Value::Address(self.address.wrapping_add(bits as i8 as u32)),
            Operand::Addr32 => Value::Address(self.address.wrapping_add(bits as u32)),
            Operand::Str8 | Operand::Str16 | Operand::Str32 => Value::String(bits as u32),
            Operand::Func16 | Operand::Func32 => Value::Function(bits as u32),
            Operand::BigInt16 | Operand::BigInt32 => Value::BigInt(bits as u32),
            Operand::Regex32 => Value::Regex(bits as u32),
            Operand::Builtin8 => Value::Builtin(bits as u8),
        })
    }

    /// The bytes that each operand takes.
    pub fn operand_sizes(&self) -> impl Iterator<Item = usize> {
        self.kinds.iter().map(|kind| kind.size())
    }

    /// The bits of an operand, or 0 if there is no such operand.
    pub fn operand(&self, index: usize) -> u32 {
        self.operand_bits().nth(index).map_or(0, |(_, bits)| bits as u32)
    }

    /// Empty unless this is a switch.
    pub fn cases(&self) -> impl Iterator<Item = Case> {
        let (strings, integers): (&[u8], &[u8]) = match self.opcode {
            Opcode::StringSwitchImm => (self.jump_table, &[]),
            _ => (&[], self.jump_table),
        };
        let strings = records(strings).map(|[id, distance]| (Value::String(id), distance));
        let integers = records(integers).zip(self.operand(3)..=u32::MAX);
        let integers = integers.map(|([distance], case)| (Value::Unsigned(case), distance));
        let case = |(value, distance)| Case { value, address: self.address.wrapping_add(distance) };
        strings.chain(integers).map(case)
    }

    fn operand_bits(&self) -> impl Iterator<Item = (Operand, u64)> {
        let mut rest = &self.bytes[1..];
        let kinds = self.kinds.iter();
        kinds.map_while(move |&kind| Some((kind, little_endian(rest.split_off(..kind.size())?))))
    }
}

/// Ends after the first error.
#[derive(Clone, Debug)]
pub struct Instructions<'a> {
    target: Target,
    file: &'a [u8],
    /// Of the body, in the file.
    offset: u32,
    address: u32,
    rest: &'a [u8],
}

impl<'a> Instructions<'a> {
    pub(super) fn new(file: &'a [u8], offset: u32, code: &'a [u8], target: Target) -> Self {
        Self { target, file, offset, address: 0, rest: code }
    }

    fn decode(&mut self, number: u8) -> Result<Instruction<'a>, BytecodeError> {
        let form = Form::from_number(number, self.target).ok_or_else(|| {
            BytecodeError::damaged(format!("HBC {} has no opcode {number}", self.target))
        })?;
        let bytes = (self.rest.split_off(..form.size.into()))
            .ok_or_else(|| BytecodeError::damaged("the function ends inside an instruction"))?;
        let Form { opcode, operands: kinds, .. } = *form;
        let mut instruction =
            Instruction { address: self.address, opcode, bytes, jump_table: &[], kinds };
        instruction.jump_table = (self.jump_table(&instruction))
            .ok_or_else(|| BytecodeError::damaged("a jump table lies outside the file"))?;
        self.address += u32::from(form.size);
        Ok(instruction)
    }

    fn jump_table(&mut self, instruction: &Instruction) -> Option<&'a [u8]> {
        let operand = |index| instruction.operand(index);
        let (distance, count, entry_size) = match instruction.opcode {
            Opcode::SwitchImm | Opcode::UIntSwitchImm => {
                (operand(1), operand(4).checked_sub(operand(3))?.checked_add(1)?, 4)
            }
            Opcode::StringSwitchImm => (operand(2), operand(4), 8),
            _ => return Some(&[]),
        };
        let start = (self.offset + self.address).checked_add(distance)? as usize;
        span(self.file, start.checked_next_multiple_of(ALIGNMENT)?, count, entry_size)
    }
}

impl<'a> Iterator for Instructions<'a> {
    type Item = Result<Instruction<'a>, BytecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        let number = *self.rest.first()?;
        let instruction = self.decode(number);
        if instruction.is_err() {
            self.rest = &[];
        }
        Some(instruction)
    }
}
