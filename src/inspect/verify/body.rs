//! Checks a body as far as it can be without a header, and notes what it needs of one.
//! Functions with different headers may share a body, and this way it is walked once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Result, require};
use crate::hbc::{
    BytecodeError, Contents, Field, Instruction, List, Literal, Opcode, Section, Value,
};

pub const CACHES: [(Field, &str); 3] = [
    (Field::ReadCache, "read"),
    (Field::WriteCache, "write"),
    (Field::PrivateCache, "private name"),
];

pub struct CheckedBody {
    /// The address of each instruction, in order.
    addresses: Vec<u32>,
    pub register: Highest,
    pub argument_count: Highest,
    /// An index for each of [`CACHES`].
    pub cache_indices: [Highest; 3],
}

impl CheckedBody {
    pub fn has_instruction_at(&self, address: u32) -> bool {
        self.addresses.binary_search(&address).is_ok()
    }
}

/// The highest of some kind of operand, if the body has one.
#[derive(Clone, Copy, Default)]
pub struct Highest(pub Option<Operand>);

#[derive(Clone, Copy)]
pub struct Operand {
    pub value: u32,
    /// Of the first instruction that has it.
    pub address: u32,
}

impl Highest {
    fn note(&mut self, value: u32, address: u32) {
        if self.0.is_none_or(|highest| highest.value < value) {
            self.0 = Some(Operand { value, address });
        }
    }
}

/// In the order of [`Contents::bodies`].
pub fn check_all(contents: &Contents) -> Result<Vec<CheckedBody>> {
    let mut checker =
        Checker { contents, checked_keys: FxHashSet::default(), switches: FxHashMap::default() };
    contents.bodies.iter().map(|body| checker.check(body.first_function)).collect()
}

struct Checker<'a> {
    contents: &'a Contents<'a>,
    checked_keys: FxHashSet<List>,
    /// The cases of each switch on strings, by its number.
    switches: FxHashMap<u32, &'a [u8]>,
}

impl<'a> Checker<'a> {
    fn check(&mut self, function: u32) -> Result<CheckedBody> {
        let instructions: Vec<_> = self.contents.instructions(function).collect();
        let mut body = CheckedBody {
            addresses: instructions.iter().map(|instruction| instruction.address).collect(),
            register: Highest::default(),
            argument_count: Highest::default(),
            cache_indices: Default::default(),
        };
        for instruction in &instructions {
            self.check_instruction(instruction, &mut body)
                .map_err(|error| error.in_function(function, instruction.address))?;
        }
        if let Some(last) = instructions.last()
            && !last.may_be_last(self.contents.file.target)
        {
            let error = BytecodeError::damaged("control runs off the end of the function");
            return Err(error.in_function(function, last.address));
        }
        Ok(body)
    }

    fn check_instruction(&mut self, at: &Instruction<'a>, body: &mut CheckedBody) -> Result<()> {
        for operand in at.operands() {
            self.check_operand(at, operand, body)?;
        }
        if let Some(count) = at.argument_count() {
            require!(count > 0, "a call has no argument, not even `this`");
            body.argument_count.note(count, at.address);
        }
        if let Some(entry) = at.cache_entry()
            && let Some(cache) = CACHES.iter().position(|&(field, _)| field == entry.cache)
        {
            body.cache_indices[cache].note(entry.index, at.address);
        }
        if !at.jump_table.is_empty() {
            self.check_cases(at, body)?;
        }
        match at.opcode {
            Opcode::StringSwitchImm => self.check_switch_number(at)?,
            Opcode::CacheNewObject => {
                self.contents.file.shape(at.operand(2))?;
            }
            _ => {}
        }
        for list in self.contents.lists_of(at) {
            if list.buffer == Section::ObjectKeys && self.checked_keys.insert(list) {
                self.check_keys(list)?;
            }
        }
        Ok(())
    }

    fn check_operand(
        &self,
        at: &Instruction,
        operand: Value,
        body: &mut CheckedBody,
    ) -> Result<()> {
        match operand {
            Value::Register(register) => body.register.note(register, at.address),
            Value::Address(target) => require!(
                body.has_instruction_at(target),
                "a jump leads to offset {}, where no instruction starts",
                target as i32
            ),
            Value::String(id) if at.takes_identifiers() => self.check_identifier(id)?,
            Value::Builtin(number) => require!(
                number < at.builtin_count(self.contents.file.target),
                "{} has no built-in {number}",
                at.opcode.name()
            ),
            _ => {}
        }
        Ok(())
    }

    fn check_cases(&self, at: &Instruction, body: &CheckedBody) -> Result<()> {
        require!(
            self.contents.file.is_among_functions(at.jump_table),
            "a jump table lies outside the sections of functions"
        );
        for case in at.cases() {
            require!(
                body.has_instruction_at(case.address),
                "a case leads to offset {}, where no instruction starts",
                case.address as i32
            );
        }
        Ok(())
    }

    /// The VM keeps the cases of the first switch that runs under each number.
    fn check_switch_number(&mut self, at: &Instruction<'a>) -> Result<()> {
        let (number, count) = (at.operand(1), self.contents.file.string_switch_count);
        if number >= count {
            return Err(BytecodeError::out_of_bounds("string switch", number, count as usize));
        }
        let first = *self.switches.entry(number).or_insert(at.jump_table);
        require!(first == at.jump_table, "another switch on strings has the number {number}");
        Ok(())
    }

    fn check_keys(&self, keys: List) -> Result<()> {
        for key in self.contents.literals(keys) {
            match key {
                Literal::String(id) => self.check_identifier(id)?,
                // In a typed object, the tag of `null` stands for a private name.
                Literal::Number(_) | Literal::Null => {}
                Literal::Undefined | Literal::Bool(_) => {
                    return Err(BytecodeError::damaged("a key is neither a name nor a number"));
                }
            }
        }
        Ok(())
    }

    fn check_identifier(&self, id: u32) -> Result<()> {
        require!(
            self.contents.strings[id as usize].entry.is_identifier,
            "string {id} names a property, but is no identifier"
        );
        Ok(())
    }
}
