//! Tests that write modules and read them back. These helpers build the modules, for the
//! tests of locations and of the views too.

mod assembling;
mod files;
pub mod sample;

use sha1::{Digest, Sha1};

use super::*;
use crate::Target;
use crate::strings::identifier_hash;

/// A module with no functions yet, whose string 0 is empty.
pub fn empty_module(target: Target) -> Module {
    let mut module = Module {
        target,
        source_hash: [7; 20],
        functions: Vec::new(),
        strings: StringSection::default(),
        literals: LiteralBuffers::new(target),
        regexes: BlobTable::default(),
        bigints: BlobTable::default(),
        function_sources: Vec::new(),
        debug_info: None,
        static_builtins: false,
        string_switch_count: 0,
    };
    add_string(&mut module, "");
    module
}

pub fn add_units(module: &mut Module, units: &[u16]) -> u32 {
    let StringSection { entries, storage, .. } = &mut module.strings;
    let is_utf16 = units.iter().any(|&unit| unit > 0x7f);
    let unit_size = if is_utf16 { 2 } else { 1 };
    storage.resize(storage.len().next_multiple_of(unit_size), 0);
    let (offset, length) = (storage.len() as u32, units.len() as u32);
    entries.push(StringEntry { offset, length, is_utf16, is_identifier: false });
    storage.extend(units.iter().flat_map(|unit| unit.to_le_bytes().into_iter().take(unit_size)));
    entries.len() as u32 - 1
}

pub fn add_string(module: &mut Module, text: &str) -> u32 {
    add_units(module, &text.encode_utf16().collect::<Vec<_>>())
}

pub fn add_identifier(module: &mut Module, name: &str) -> u32 {
    let id = add_string(module, name);
    module.strings.entries[id as usize].is_identifier = true;
    module.strings.identifier_hashes.push(identifier_hash(name.as_bytes()));
    id
}

/// Assembles with the labels 0 to 7.
pub fn assemble(target: Target, build: impl FnOnce(&mut Assembler)) -> Result<Code, FormatError> {
    let mut assembler = Assembler::new(target, 8);
    build(&mut assembler);
    assembler.finish()
}

pub fn function(code: Code) -> Function {
    Function { code, param_count: 1, frame_size: 24, ..Function::default() }
}

/// The file whose only function has this code.
pub fn file_of(target: Target, code: Code) -> Vec<u8> {
    write(&Module { functions: vec![function(code)], ..empty_module(target) }).unwrap()
}

pub fn global_instructions(bytes: &[u8]) -> Vec<Instruction<'_>> {
    let file = BytecodeFile::parse(bytes).unwrap();
    file.instructions(&file.function(0).unwrap()).map(Result::unwrap).collect()
}

/// A xorshift generator, so that every run tests the same inputs.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % limit as u64) as usize
    }
}

/// Recomputes the footer, so that damage gets past the hash.
pub fn seal(bytes: &mut [u8]) {
    let (contents, footer) = bytes.split_at_mut(bytes.len() - 20);
    footer.copy_from_slice(&Sha1::digest(contents));
}

pub fn mutate(original: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..=random.below(3) {
        let at = random.below(bytes.len() - 4);
        match random.below(4) {
            0 => bytes[at] ^= 1 << random.below(8),
            1 => bytes[at] = random.below(256) as u8,
            2 => bytes[at..at + 4].fill([0, 0xff][random.below(2)]),
            _ => bytes.swap(at, random.below(original.len())),
        }
    }
    seal(&mut bytes);
    bytes
}
