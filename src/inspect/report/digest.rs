//! A file in; for each function, a hash of what it does out. IDs, offsets and operand widths do
//! not enter it, so it survives a new layout. The functions that it makes have their own.

use rustc_hash::FxHashMap;

use crate::{
    backend::matching::hash,
    hbc::{Contents, Field, Instruction, List, Literal, Opcode, Value},
};

/// The digests of all that a function can name. The vectors are by ID.
pub struct Digests<'a> {
    contents: &'a Contents<'a>,
    pub strings: Vec<u64>,
    regexes: Vec<u64>,
    bigints: Vec<u64>,
    lists: FxHashMap<List, u64>,
}

/// The place of each instruction, to tell a jump's target by its number.
struct Addresses(Vec<u32>);

impl Addresses {
    fn index(&self, address: u32) -> u64 {
        self.0.partition_point(|&other| other < address) as u64
    }
}

impl<'a> Digests<'a> {
    pub fn new(contents: &'a Contents<'a>) -> Self {
        let strings: Vec<_> =
            contents.strings.iter().map(|it| hash((it.bytes, it.entry.length))).collect();
        let list = |&list| (list, list_digest(contents.literals(list), &strings));
        Self {
            contents,
            regexes: contents.regexes.iter().map(hash).collect(),
            bigints: contents.bigints.iter().map(hash).collect(),
            lists: contents.lists.keys().map(list).collect(),
            strings,
        }
    }

    /// By ID.
    pub fn functions(&self) -> Vec<u64> {
        let Contents { bodies, functions, body_of, .. } = self.contents;
        let bodies: Vec<_> = bodies.iter().map(|body| self.body(body.first_function)).collect();
        let mut digests = Vec::with_capacity(functions.len());
        for (function, &body) in functions.iter().zip(body_of) {
            let ((body, addresses), header) = (&bodies[body], &function.header);
            let name = self.strings[header[Field::Name] as usize];
            let modes = (header.is_strict(), header.invoke() as u8, header.kind());
            let mut digest = hash((body, name, header[Field::ParamCount], modes));
            for address in function.handlers().flat_map(|it| [it.start, it.end, it.target]) {
                digest = hash((digest, addresses.index(address)));
            }
            digests.push(digest);
        }
        digests
    }

    fn body(&self, function: u32) -> (u64, Addresses) {
        let instructions: Vec<_> = self.contents.instructions(function).collect();
        let addresses = Addresses(instructions.iter().map(|it| it.address).collect());
        let digests = instructions.iter().map(|it| self.instruction(it, &addresses));
        (digests.fold(0, |body, instruction| hash((body, instruction))), addresses)
    }

    fn instruction(&self, at: &Instruction, addresses: &Addresses) -> u64 {
        let (opcode, lists) = (at.opcode.narrowest(), self.contents.lists_of(at));
        let has_offsets = !lists.is_empty() || !at.jump_table.is_empty();
        let mut digest = opcode as u64;
        for (index, operand) in at.operands().enumerate() {
            let is_length = opcode == Opcode::NewArrayWithBuffer && index == 1;
            if !(has_offsets && matches!(operand, Value::Unsigned(_))) || is_length {
                digest = hash((digest, self.value(operand, addresses)));
            }
        }
        for list in lists {
            digest = hash((digest, self.lists[&list]));
        }
        // A sum, since the cases of a switch on strings are in the order of their IDs.
        for case in at.cases() {
            let case = hash((self.value(case.value, addresses), addresses.index(case.address)));
            digest = digest.wrapping_add(case);
        }
        digest
    }

    fn value(&self, value: Value, addresses: &Addresses) -> u64 {
        match value {
            Value::Register(number) | Value::Unsigned(number) => number.into(),
            Value::Signed(number) => number as u64,
            Value::Double(number) => number.to_bits(),
            Value::Builtin(number) => number.into(),
            Value::Address(address) => addresses.index(address),
            Value::String(id) => self.strings[id as usize],
            Value::BigInt(id) => self.bigints[id as usize],
            Value::Regex(id) => self.regexes[id as usize],
            Value::Function(_) => 0,
        }
    }
}

fn list_digest(literals: impl Iterator<Item = Literal>, strings: &[u64]) -> u64 {
    literals.fold(0, |digest, literal| {
        let payload = match literal {
            Literal::Null | Literal::Undefined => 0,
            Literal::Bool(value) => value.into(),
            Literal::Number(number) => number.to_bits(),
            Literal::String(id) => strings[id as usize],
        };
        hash((digest, std::mem::discriminant(&literal), payload))
    })
}
