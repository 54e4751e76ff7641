//! A function's header in its two encodings. The small one packs bit fields. When a value
//! does not fit, the small header holds only the offset of a large one with full-size fields.

use std::ops::{Index, IndexMut};

use super::layout::little_endian;
use super::{FormatError, Function, FunctionKind, Invoke};
use crate::target::{Family, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Of the body, in the file.
    Offset,
    ParamCount,
    /// Of the instructions, without jump tables.
    Size,
    Name,
    /// Of the exception table and debug offsets, in the file.
    InfoOffset,
    FrameSize,
    EnvironmentSize,
    /// The highest index in HBC 89 and 96, and the size in 98 and 99. Likewise `WriteCache`.
    ReadCache,
    WriteCache,
    PrivateCache,
    NewObjectCache,
    /// This and the next two are hints to the JIT compiler, for which zero is safe.
    LoopDepth,
    NumberRegisters,
    NonPointerRegisters,
    Flags,
}

pub(super) mod flag {
    pub const INVOKE_MASK: u32 = 0b11;
    pub const STRICT: u32 = 1 << 2;
    pub const HAS_HANDLERS: u32 = 1 << 3;
    pub const HAS_DEBUG_INFO: u32 = 1 << 4;
    pub const OVERFLOWED: u32 = 1 << 5;
    pub const KIND_SHIFT: u32 = 6;
}

/// All that a small header holds, and all that the JIT expects of a large one.
const MAX_LOOP_DEPTH: u32 = 3;

/// How a target stores a field.
#[derive(Clone, Copy)]
struct Slot {
    field: Field,
    small_bits: u32,
    large_bytes: usize,
}

/// In the order of the file.
fn slots(target: Target) -> impl Iterator<Item = Slot> {
    use Field::*;
    // Each field with its bits in a small header. In a large one, each of these is a word.
    let words: &[_] = match target.family() {
        Family::Classic => &[
            (Offset, 25),
            (ParamCount, 7),
            (Size, 15),
            (Name, 17),
            (InfoOffset, 25),
            (FrameSize, 7),
            (EnvironmentSize, 8),
        ],
        Family::Static => &[
            (Offset, 25),
            (ParamCount, 5),
            (LoopDepth, 2),
            (Size, 14),
            (Name, 8),
            (NumberRegisters, 5),
            (NonPointerRegisters, 5),
            (FrameSize, 8),
        ],
    };
    // And each of these is a byte.
    let bytes: &[_] = match target {
        Target::Hbc89 | Target::Hbc96 => &[(ReadCache, 8), (WriteCache, 8), (Flags, 8)],
        Target::Hbc98 => {
            &[(ReadCache, 8), (WriteCache, 6), (NewObjectCache, 1), (PrivateCache, 1), (Flags, 8)]
        }
        Target::Hbc99 => &[(ReadCache, 8), (WriteCache, 7), (PrivateCache, 1), (Flags, 8)],
    };
    let sized = |large_bytes| move |&(field, small_bits)| Slot { field, small_bits, large_bytes };
    words.iter().map(sized(4)).chain(bytes.iter().map(sized(1)))
}

impl Field {
    /// Its bits in a small header, or 0 if the target lacks it.
    pub fn small_bits(self, target: Target) -> u32 {
        slots(target).find(|slot| slot.field == self).map_or(0, |slot| slot.small_bits)
    }
}

/// A large header's offset is split over `Offset`, which gets this many bits, and this field.
fn large_offset_split(target: Target) -> (u32, Field) {
    match target.family() {
        Family::Classic => (16, Field::InfoOffset),
        Family::Static => (24, Field::Name),
    }
}

/// A value for each [`Field`]; zero for those that a target lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FunctionHeader([u32; Field::Flags as usize + 1]);

impl Index<Field> for FunctionHeader {
    type Output = u32;

    fn index(&self, field: Field) -> &u32 {
        &self.0[field as usize]
    }
}

impl IndexMut<Field> for FunctionHeader {
    fn index_mut(&mut self, field: Field) -> &mut u32 {
        &mut self.0[field as usize]
    }
}

impl FunctionHeader {
    /// The header of `function`, without its offsets.
    pub(super) fn new(function: &Function, target: Target) -> Result<Self, FormatError> {
        let family = target.family();
        let mut header = Self::default();
        header[Field::ParamCount] = function.param_count;
        header[Field::Size] = function.code.bytes.len() as u32;
        header[Field::Name] = function.name;
        header[Field::FrameSize] = function.frame_size;
        header[Field::EnvironmentSize] = function.environment_size;
        header[Field::ReadCache] = cache_field(function.read_cache_size, family)?;
        header[Field::WriteCache] = cache_field(function.write_cache_size, family)?;
        header[Field::PrivateCache] = cache_field(function.private_cache_size, family)?;
        header[Field::LoopDepth] = function.loop_depth.min(MAX_LOOP_DEPTH);
        let kind = if family == Family::Static { function.kind as u32 } else { 0 };
        header[Field::Flags] = function.invoke as u32 | kind << flag::KIND_SHIFT;
        header.set(flag::STRICT, function.strict);
        header.set(flag::HAS_HANDLERS, !function.code.handlers.is_empty());
        Ok(header)
    }

    pub fn is_strict(&self) -> bool {
        self.has(flag::STRICT)
    }

    pub fn invoke(&self) -> Invoke {
        match self[Field::Flags] & flag::INVOKE_MASK {
            0 => Invoke::ConstructOnly,
            1 => Invoke::CallOnly,
            _ => Invoke::Any,
        }
    }

    /// Always `Normal` in HBC 89 and 96, where the instruction that makes the closure decides.
    pub fn kind(&self) -> FunctionKind {
        match self[Field::Flags] >> flag::KIND_SHIFT {
            1 => FunctionKind::Generator,
            2 => FunctionKind::Async,
            _ => FunctionKind::Normal,
        }
    }

    /// The entries that the VM allocates for one of the caches.
    pub fn cache_size(&self, cache: Field, target: Target) -> u32 {
        match (self[cache], target.family()) {
            (highest @ 1.., Family::Classic) | (highest @ 255, Family::Static) => highest + 1,
            (size, _) => size,
        }
    }

    pub(super) fn has(&self, flags: u32) -> bool {
        self[Field::Flags] & flags != 0
    }

    pub(super) fn set(&mut self, flag: u32, condition: bool) {
        if condition {
            self[Field::Flags] |= flag;
        }
    }

    pub(super) fn fits_small(&self, target: Target) -> bool {
        slots(target).all(|slot| self[slot.field] >> slot.small_bits == 0)
    }

    /// The small header that stands for this one when it is stored large at `offset`.
    pub(super) fn pointer(&self, offset: u32, target: Target) -> Self {
        let (low_bits, high_field) = large_offset_split(target);
        let mut pointer = Self::default();
        pointer[Field::Offset] = offset & ((1 << low_bits) - 1);
        pointer[high_field] = offset >> low_bits;
        // The VMs of HBC 89 and 96 look for some flags only here.
        pointer[Field::Flags] = self[Field::Flags] | flag::OVERFLOWED;
        pointer
    }

    /// The offset of the large header, if this is a pointer to one.
    pub(super) fn large_offset(&self, target: Target) -> Option<u32> {
        let (low_bits, high_field) = large_offset_split(target);
        self.has(flag::OVERFLOWED).then(|| self[high_field] << low_bits | self[Field::Offset])
    }

    /// Fills one entry of the function header table.
    pub(super) fn write_small(&self, entry: &mut [u8], target: Target) {
        let (mut packed, mut shift) = (0_u128, 0);
        for Slot { field, small_bits, .. } in slots(target) {
            packed |= u128::from(self[field]) << shift;
            shift += small_bits;
        }
        let size = shift as usize / 8;
        entry[..size].copy_from_slice(&packed.to_le_bytes()[..size]);
    }

    pub(super) fn write_large(&self, bytes: &mut Vec<u8>, target: Target) {
        for Slot { field, large_bytes, .. } in slots(target) {
            bytes.extend_from_slice(&self[field].to_le_bytes()[..large_bytes]);
        }
    }

    pub(super) fn read_small(entry: &[u8], target: Target) -> Self {
        let mut packed = entry.iter().rfold(0, |packed, &byte| packed << 8 | u128::from(byte));
        let mut header = Self::default();
        for Slot { field, small_bits, .. } in slots(target) {
            header[field] = packed as u32 & ((1 << small_bits) - 1);
            packed >>= small_bits;
        }
        header
    }

    /// Takes a large header off the front of `bytes`.
    pub(super) fn read_large(bytes: &mut &[u8], target: Target) -> Option<Self> {
        let mut header = Self::default();
        for Slot { field, large_bytes, .. } in slots(target) {
            header[field] = little_endian(bytes.split_off(..large_bytes)?) as u32;
        }
        Some(header)
    }
}

/// The byte that makes the VM allocate a cache of at least `size` entries.
fn cache_field(size: u32, family: Family) -> Result<u32, FormatError> {
    match (size, family) {
        (257.., _) => Err(FormatError::TooLarge("a property cache")),
        // A highest index of 0 would mean no cache at all, yet the VM does read entry 0.
        (0 | 1, Family::Classic) => Ok(size),
        (_, Family::Classic) => Ok(size - 1),
        // The VM takes 255 to mean 256.
        (_, Family::Static) => Ok(size.min(255)),
    }
}
