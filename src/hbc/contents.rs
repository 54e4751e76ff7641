//! A whole file, read once: the model behind every view, and behind the base of an update.
//!
//! Reading checks that each instruction decodes and that each ID and list that it names exists, so
//! nothing here can fail afterwards. It also bounds the work of visiting all that each function
//! names. Whether the code is safe to run is a question for `verify`.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::budget::Budget;
use super::{
    BytecodeError, BytecodeFile, Field, Instruction, List, Literal, Opcode, Section,
    StoredFunction, StoredString, Value,
};

type Result<T> = std::result::Result<T, BytecodeError>;

/// A reader may keep a list of closures for each function, and this bounds their memory.
const STEPS_PER_CLOSURE: usize = 16;

/// The vectors of strings, functions, regexes and BigInts are by ID.
pub struct Contents<'a> {
    pub file: BytecodeFile<'a>,
    pub strings: Vec<StoredString<'a>>,
    pub functions: Vec<StoredFunction<'a>>,
    /// The bytecode of each.
    pub regexes: Vec<&'a [u8]>,
    /// In little-endian two's complement.
    pub bigints: Vec<&'a [u8]>,
    /// The bytes of every list that an instruction uses.
    pub lists: FxHashMap<List, &'a [u8]>,
    /// Each once, however many functions share it.
    pub bodies: Vec<Body>,
    /// For each function, an index into `bodies`.
    pub body_of: Vec<usize>,
}

pub struct Body {
    /// The lowest ID of a function that has this body.
    pub first_function: u32,
    /// With its jump tables.
    pub bytes: usize,
    /// In the order of its instructions.
    pub references: Vec<Reference>,
    /// What a visit to all of its instructions, cases and lists costs.
    steps: usize,
}

/// Something outside a body that one of its instructions names.
#[derive(Clone, Copy, Debug)]
pub enum Reference {
    /// An operand of this many bytes.
    String {
        id: u32,
        opcode: Opcode,
        bytes: u8,
    },
    /// The ID of a string in a jump table.
    Case(u32),
    Function(u32),
    List(List),
}

impl<'a> Contents<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        Self::of(BytecodeFile::parse(bytes)?)
    }

    pub fn of(file: BytecodeFile<'a>) -> Result<Self> {
        let ids = |section| 0..file.count(section);
        let mut budget = Budget::new(file.bytes.len());
        let mut contents = Self {
            strings: ids(Section::SmallStrings).map(|id| file.string(id)).collect::<Result<_>>()?,
            functions: (ids(Section::FunctionHeaders).map(|id| file.function(id)))
                .collect::<Result<_>>()?,
            regexes: ids(Section::Regexes).map(|id| file.regex(id)).collect::<Result<_>>()?,
            bigints: ids(Section::BigInts).map(|id| file.bigint(id)).collect::<Result<_>>()?,
            lists: FxHashMap::default(),
            bodies: Vec::new(),
            body_of: Vec::new(),
            file,
        };
        contents.read_tables(&mut budget)?;
        contents.read_functions(&mut budget)?;
        Ok(contents)
    }

    pub fn name(&self, function: u32) -> &StoredString<'a> {
        &self.strings[self.functions[function as usize].header[Field::Name] as usize]
    }

    pub fn body(&self, function: u32) -> &Body {
        &self.bodies[self.body_of[function as usize]]
    }

    pub fn instructions(&self, function: u32) -> impl Iterator<Item = Instruction<'a>> + use<'a> {
        self.file.instructions(&self.functions[function as usize]).map_while(Result::ok)
    }

    /// The elements of the array that an instruction builds, or the keys and then the values of
    /// its object.
    pub fn lists_of(&self, instruction: &Instruction) -> SmallVec<[List; 2]> {
        self.file.lists(instruction).unwrap_or_default()
    }

    pub fn literals(&self, list: List) -> impl Iterator<Item = Literal> + use<'a> {
        self.file.literals(list).map_while(Result::ok)
    }

    /// The IDs of the strings among those literals.
    pub fn strings_in(&self, list: List) -> impl Iterator<Item = u32> + use<'a> {
        self.literals(list).filter_map(|literal| match literal {
            Literal::String(id) => Some(id),
            _ => None,
        })
    }

    fn read_tables(&self, budget: &mut Budget) -> Result<()> {
        let strings = self.strings.iter().map(|string| &string.bytes);
        for bytes in strings.chain(&self.regexes).chain(&self.bigints) {
            budget.spend(bytes.len())?;
        }
        for source in self.file.function_sources() {
            let in_table = |error: BytecodeError| error.at("the function sources");
            self.check(Value::Function(source.function)).map_err(in_table)?;
            self.check(Value::String(source.string)).map_err(in_table)?;
        }
        Ok(())
    }

    fn read_functions(&mut self, budget: &mut Budget) -> Result<()> {
        let mut body_indices = FxHashMap::default();
        for id in 0..self.functions.len() as u32 {
            let StoredFunction { header, info, .. } = self.functions[id as usize];
            self.check(Value::String(header[Field::Name]))
                .map_err(|error| error.at(format_args!("the name of function {id}")))?;
            let index = match body_indices.entry((header[Field::Offset], header[Field::Size])) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let body = self.read_body(id, budget)?;
                    self.bodies.push(body);
                    *new.insert(self.bodies.len() - 1)
                }
            };
            self.body_of.push(index);
            budget.spend(self.bodies[index].steps)?;
            budget.spend(info.len() + self.name(id).bytes.len())?;
        }
        Ok(())
    }

    fn read_body(&mut self, id: u32, budget: &mut Budget) -> Result<Body> {
        let mut body = Body { first_function: id, bytes: 0, references: Vec::new(), steps: 0 };
        let mut address = 0;
        for instruction in self.file.instructions(&self.functions[id as usize]) {
            let here = move |error: BytecodeError| error.in_function(id, address);
            let instruction = instruction.map_err(here)?;
            self.read_instruction(&instruction, &mut body, budget).map_err(here)?;
            address += instruction.bytes.len() as u32;
        }
        Ok(body)
    }

    fn read_instruction(
        &mut self,
        instruction: &Instruction,
        body: &mut Body,
        budget: &mut Budget,
    ) -> Result<()> {
        let Instruction { opcode, jump_table, .. } = *instruction;
        let size = instruction.bytes.len() + jump_table.len();
        budget.claim_code(size)?;
        body.bytes += size;
        let mut steps = 1 + jump_table.len();
        for (operand, bytes) in instruction.operands().zip(instruction.operand_sizes()) {
            self.check(operand)?;
            match operand {
                Value::String(id) => {
                    body.references.push(Reference::String { id, opcode, bytes: bytes as u8 });
                }
                Value::Function(id) => {
                    body.references.push(Reference::Function(id));
                    steps += STEPS_PER_CLOSURE;
                }
                _ => {}
            }
        }
        if opcode == Opcode::StringSwitchImm {
            for case in instruction.cases() {
                self.check(case.value)?;
                if let Value::String(id) = case.value {
                    body.references.push(Reference::Case(id));
                }
            }
        }
        for list in self.file.lists(instruction)? {
            self.read_list(list, budget)?;
            body.references.push(Reference::List(list));
            steps = steps.saturating_add(list.count as usize);
        }
        body.steps = body.steps.saturating_add(steps);
        Ok(())
    }

    fn read_list(&mut self, list: List, budget: &mut Budget) -> Result<()> {
        if self.lists.contains_key(&list) {
            return Ok(());
        }
        let mut literals = self.file.literals(list);
        for literal in &mut literals {
            budget.spend(1)?;
            if let Literal::String(id) = literal? {
                self.check(Value::String(id))?;
            }
        }
        self.lists.insert(list, literals.bytes_read());
        Ok(())
    }

    /// Fails if the value is an ID that its table lacks.
    #[inline]
    fn check(&self, value: Value) -> Result<()> {
        let (what, id, count) = match value {
            Value::String(id) => ("string", id, self.strings.len()),
            Value::Function(id) => ("function", id, self.functions.len()),
            Value::BigInt(id) => ("bigint", id, self.bigints.len()),
            Value::Regex(id) => ("regex", id, self.regexes.len()),
            _ => return Ok(()),
        };
        if id as usize >= count {
            return Err(BytecodeError::out_of_bounds(what, id, count));
        }
        Ok(())
    }
}
