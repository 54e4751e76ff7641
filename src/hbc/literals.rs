//! The buffers from which the VM builds array and object literals in one instruction.
//! A list of values is stored as runs: a tag with a count, then each value's payload.

use rustc_hash::FxHashMap;

use super::layout::little_endian;
use super::{BlobTable, BytecodeError, FormatError, Section};
use crate::target::{Family, Target};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Null,
    /// Only in HBC 98 and 99.
    Undefined,
    Bool(bool),
    Number(f64),
    /// A string ID. A key must be an identifier.
    String(u32),
}

/// Bits 4 to 6 of a run's first byte.
mod tag {
    pub const MASK: u8 = 0x70;
    pub const NULL: u8 = 0x00;
    pub const TRUE: u8 = 0x10;
    pub const FALSE: u8 = 0x20;
    pub const DOUBLE: u8 = 0x30;
    pub const STRING_32: u8 = 0x40;
    pub const STRING_16: u8 = 0x50;
    /// HBC 98 gave this tag to `undefined`.
    pub const STRING_8: u8 = 0x60;
    pub const UNDEFINED: u8 = 0x60;
    pub const INTEGER: u8 = 0x70;
}

/// Set in a run's first byte when a second byte extends its count from 4 bits to 12.
const LONG_RUN: u8 = 0x80;
const MAX_SHORT_RUN: usize = 0xf;
const MAX_RUN: usize = 0xfff;

#[derive(Clone, Debug)]
pub struct LiteralBuffers {
    target: Target,
    /// The elements of arrays, and in HBC 98 and 99 the values of objects too.
    pub(super) values: BlobTable,
    pub(super) object_values: BlobTable,
    pub(super) keys: BlobTable,
    pub shapes: Shapes,
    has_undefined: bool,
    /// The list being added, kept to reuse its memory.
    encoded: Vec<u8>,
}

impl LiteralBuffers {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            values: BlobTable::default(),
            object_values: BlobTable::default(),
            keys: BlobTable::default(),
            shapes: Shapes::default(),
            has_undefined: false,
            encoded: Vec::new(),
        }
    }

    /// The offset of an array's elements.
    pub fn array(&mut self, elements: &[Literal]) -> u32 {
        self.encode(elements);
        self.values.place(&self.encoded)
    }

    /// The offset of an object's values.
    pub fn object_values(&mut self, values: &[Literal]) -> u32 {
        self.encode(values);
        match self.target.family() {
            Family::Classic => self.object_values.place(&self.encoded),
            Family::Static => self.values.place(&self.encoded),
        }
    }

    /// The offset of an object's keys in HBC 89 and 96, or the index of its shape in 98 and 99.
    pub fn object_keys(&mut self, keys: &[Literal]) -> u32 {
        self.encode(keys);
        let offset = self.keys.place(&self.encoded);
        match self.target.family() {
            Family::Classic => offset,
            Family::Static => self.shapes.add([offset, keys.len() as u32]),
        }
    }

    /// The bytes of the list that was given this offset in this buffer.
    pub fn list(&self, buffer: Section, offset: u32) -> &[u8] {
        match buffer {
            Section::ObjectKeys => self.keys.at(offset),
            Section::ObjectValues => self.object_values.at(offset),
            _ => self.values.at(offset),
        }
    }

    /// Takes a buffer whose lists were laid out elsewhere.
    pub fn replace(&mut self, buffer: Section, storage: Vec<u8>) {
        let table = match buffer {
            Section::ObjectKeys => &mut self.keys,
            Section::ObjectValues => &mut self.object_values,
            _ => &mut self.values,
        };
        *table = BlobTable::default();
        table.storage = storage;
    }

    pub(super) fn check(&self, target: Target) -> Result<(), FormatError> {
        if self.target != target {
            Err(FormatError::Inconsistent("its literals are for another target"))
        } else if self.has_undefined && target.family() == Family::Classic {
            Err(FormatError::Inconsistent("this target's literal buffers cannot hold undefined"))
        } else {
            Ok(())
        }
    }

    fn encode(&mut self, literals: &[Literal]) {
        let family = self.target.family();
        self.encoded.clear();
        let mut rest = literals;
        while let Some(first) = rest.first() {
            let tag = first.tag(family);
            let alike = rest[1..].iter().take(MAX_RUN - 1).take_while(|it| it.tag(family) == tag);
            let run;
            (run, rest) = rest.split_at(1 + alike.count());
            match run.len() {
                count @ ..=MAX_SHORT_RUN => self.encoded.push(tag | count as u8),
                count => self.encoded.extend([LONG_RUN | tag | (count >> 8) as u8, count as u8]),
            }
            let size = payload_size(tag, family);
            for literal in run {
                self.has_undefined |= matches!(literal, Literal::Undefined);
                // A copy of a fixed size is one store, so write too much and then cut it off.
                self.encoded.extend(literal.payload(tag).to_le_bytes());
                self.encoded.truncate(self.encoded.len() - (8 - size));
            }
        }
    }
}

/// The offset and the count of each list of keys, in HBC 98 and 99.
#[derive(Clone, Debug, Default)]
pub struct Shapes {
    pub entries: Vec<[u32; 2]>,
    indices: FxHashMap<[u32; 2], u32>,
}

impl Shapes {
    /// The index of this shape.
    pub fn add(&mut self, shape: [u32; 2]) -> u32 {
        match self.indices.get(&shape) {
            Some(&index) => index,
            None => self.push(shape),
        }
    }

    /// Gives this shape the next index even if it has one. `add` still finds the first.
    pub fn push(&mut self, shape: [u32; 2]) -> u32 {
        let index = self.entries.len() as u32;
        self.indices.entry(shape).or_insert(index);
        self.entries.push(shape);
        index
    }
}

impl Literal {
    /// The bytes that it takes in a buffer, after the tag of its run.
    pub fn size(self, target: Target) -> usize {
        payload_size(self.tag(target.family()), target.family())
    }

    fn tag(self, family: Family) -> u8 {
        match self {
            Self::Null => tag::NULL,
            Self::Undefined => tag::UNDEFINED,
            Self::Bool(true) => tag::TRUE,
            Self::Bool(false) => tag::FALSE,
            // Comparing bits keeps -0 a double.
            Self::Number(n) if f64::from(n as i32).to_bits() == n.to_bits() => tag::INTEGER,
            Self::Number(_) => tag::DOUBLE,
            Self::String(..=0xff) if family == Family::Classic => tag::STRING_8,
            Self::String(..=0xffff) => tag::STRING_16,
            Self::String(_) => tag::STRING_32,
        }
    }

    fn payload(self, tag: u8) -> u64 {
        match self {
            Self::Number(number) if tag == tag::INTEGER => number as i32 as u64,
            Self::Number(number) => double_bits(number),
            Self::String(id) => id.into(),
            Self::Null | Self::Undefined | Self::Bool(_) => 0,
        }
    }
}

/// Reads a list of values out of a buffer. It ends after the first error.
#[derive(Clone, Debug)]
pub struct Literals<'a> {
    family: Family,
    /// From the start of the list on.
    all: &'a [u8],
    /// From the next value on.
    bytes: &'a [u8],
    remaining: u32,
    tag: u8,
    remaining_in_run: usize,
}

impl<'a> Literals<'a> {
    pub(super) fn new(buffer: &'a [u8], offset: u32, count: u32, family: Family) -> Self {
        let bytes = buffer.get(offset as usize..).unwrap_or_default();
        Self { family, all: bytes, bytes, remaining: count, tag: tag::NULL, remaining_in_run: 0 }
    }

    pub(super) fn bytes_read(&self) -> &'a [u8] {
        &self.all[..self.all.len() - self.bytes.len()]
    }

    fn read(&mut self) -> Option<Literal> {
        if self.remaining_in_run == 0 {
            let first = *self.bytes.split_off_first()?;
            self.tag = first & tag::MASK;
            self.remaining_in_run = usize::from(first) & MAX_SHORT_RUN;
            if first & LONG_RUN != 0 {
                let low = *self.bytes.split_off_first()?;
                self.remaining_in_run = self.remaining_in_run << 8 | usize::from(low);
            }
        }
        self.remaining_in_run = self.remaining_in_run.checked_sub(1)?;
        let payload = little_endian(self.bytes.split_off(..payload_size(self.tag, self.family))?);
        Some(match self.tag {
            tag::NULL => Literal::Null,
            tag::TRUE | tag::FALSE => Literal::Bool(self.tag == tag::TRUE),
            tag::DOUBLE => Literal::Number(f64::from_bits(payload)),
            tag::INTEGER => Literal::Number((payload as i32).into()),
            tag::UNDEFINED if self.family == Family::Static => Literal::Undefined,
            _ => Literal::String(payload as u32),
        })
    }
}

impl Iterator for Literals<'_> {
    type Item = Result<Literal, BytecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let literal = self.read();
        if literal.is_none() {
            self.remaining = 0;
        }
        Some(literal.ok_or_else(|| BytecodeError::damaged("a literal runs past its buffer")))
    }
}

fn payload_size(tag: u8, family: Family) -> usize {
    match tag {
        tag::DOUBLE => 8,
        tag::STRING_32 | tag::INTEGER => 4,
        tag::STRING_16 => 2,
        tag::STRING_8 if family == Family::Classic => 1,
        _ => 0,
    }
}

/// Hosts differ in the NaNs that they compute, and the VM would take some for pointers.
pub(super) fn double_bits(number: f64) -> u64 {
    if number.is_nan() { 0x7ff8_0000_0000_0000 } else { number.to_bits() }
}
