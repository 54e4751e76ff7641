//! The section from which the VM takes the files, lines and columns of a stack trace.
//! It holds a stream of signed LEB128 deltas for each function that has locations.

use std::{iter::repeat_n, mem::take};

use rayon::prelude::*;

use super::Function;
use super::debug_layout::{self, Place};
use super::layout::put_words;
use crate::target::{Family, Target};

/// In place of an offset, says that there is no such data.
pub(super) const NO_OFFSET: u32 = u32::MAX;
/// In place of an address delta, ends a stream.
pub(super) const END: i64 = -1;

/// Lines and columns count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// An index into the names of the files.
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DebugInfo {
    pub(super) target: Target,
    /// Where each function's stream starts in `streams`, if it has one.
    pub(super) offsets: Vec<Option<u32>>,
    /// In order of function.
    pub(super) index: Vec<Stream>,
    streams: Vec<u8>,
    regions: Vec<Region>,
    files: Vec<String>,
    /// What leaving out repeated positions has saved, at the least.
    spare_bytes: u32,
    /// What keeping the offsets of a base has added.
    pub(super) gap_bytes: usize,
}

/// What decides the place of one function's locations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stream {
    pub function: u32,
    /// Where the function starts, counted from 1.
    pub line: u32,
    pub size: u32,
}

/// From this offset in the streams on, locations are in this file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Region {
    start: u32,
    file: u32,
}

impl DebugInfo {
    /// `locate` gives the position of a source offset.
    pub fn new(
        target: Target,
        functions: &[Function],
        files: &[String],
        locate: impl Fn(u32) -> Position + Sync,
    ) -> Self {
        let empty = || Self {
            target,
            offsets: vec![],
            index: vec![],
            streams: vec![],
            regions: vec![],
            files: vec![],
            spare_bytes: 0,
            gap_bytes: 0,
        };
        let add = |mut part: Self, (index, function)| {
            part.add_function(index, function, &locate);
            part
        };
        let parts: Vec<Self> = functions.par_iter().enumerate().fold(empty, add).collect();
        let mut whole = Self { files: files.to_vec(), ..empty() };
        whole.streams.reserve(parts.iter().map(|part| part.streams.len()).sum());
        for part in parts {
            whole.append(part);
        }
        // Streams of several files stay together, since each change of file costs a region.
        if whole.regions.len() == 1 {
            whole.rearrange(&debug_layout::by_size(whole.index.clone(), whole.spare_bytes));
        }
        whole
    }

    /// Moves every stream to its place. The places are in order, and do not overlap.
    pub(super) fn rearrange(&mut self, places: &[Place]) {
        let (bytes, regions) = (take(&mut self.streams), take(&mut self.regions));
        self.streams.reserve(bytes.len());
        for &Place { start, stream } in places {
            self.fill_up_to(start);
            let offset = self.offsets[stream.function as usize].replace(start as u32);
            let from = offset.expect("a function with a stream has an offset");
            let end = from + stream.size;
            let first = regions.partition_point(|region| region.start <= from) - 1;
            for region in regions[first..].iter().take_while(|region| region.start < end) {
                self.enter_file(start as u32 + region.start.saturating_sub(from), region.file);
            }
            // Its `END` may have been stretched where it was.
            self.streams.extend_from_slice(&bytes[from as usize..end as usize - 1]);
            self.put([END]);
        }
    }

    /// Debuggers and disassemblers read the streams from end to end, so a gap holds one too.
    /// It is all zeros, which a patch stores cheaply, and line 0 is in no source.
    fn fill_up_to(&mut self, end: usize) {
        if let Some(room) = end.checked_sub(self.streams.len() + self.empty_stream_size()) {
            let step_size = match self.target {
                Target::Hbc89 => 3,
                Target::Hbc96 => 5,
                // Without a position, a step has no column.
                Target::Hbc98 | Target::Hbc99 => 2,
            };
            let steps = room - room % step_size;
            self.streams.extend(repeat_n(0, header_numbers(self.target) as usize + steps));
            self.put([END]);
        }
        // LEB128 may repeat a number's sign, so the last `END` stretches over the rest.
        let rest = end - self.streams.len();
        let last = self.streams.len().saturating_sub(1);
        self.streams.splice(last..last, repeat_n(0xff, rest));
    }

    pub(super) fn empty_stream_size(&self) -> usize {
        header_numbers(self.target) as usize + 1
    }

    /// Roughly the bytes of the section.
    pub(super) fn size(&self) -> usize {
        let names = self.files.iter().map(|name| 8 + name.len()).sum::<usize>();
        names + 12 * self.regions.len() + self.streams.len()
    }

    fn append(&mut self, part: Self) {
        let base = self.streams.len() as u32;
        let moved = |offset: u32| offset.wrapping_add(base);
        self.offsets.extend(part.offsets.iter().map(|offset| offset.map(moved)));
        for Region { start, file } in part.regions {
            self.enter_file(moved(start), file);
        }
        self.index.extend(part.index);
        self.spare_bytes += part.spare_bytes;
        self.streams.extend(part.streams);
    }

    fn enter_file(&mut self, start: u32, file: u32) {
        if self.regions.last().is_none_or(|current| current.file != file) {
            self.regions.push(Region { start, file });
        }
    }

    fn add_function(
        &mut self,
        index: usize,
        function: &Function,
        locate: impl Fn(u32) -> Position,
    ) {
        if function.code.locations.is_empty() {
            self.offsets.push(None);
            return;
        }
        let (mut address, mut position) = (0, locate(function.source_offset));
        let (start, line) = (self.streams.len() as u32, position.line.saturating_add(1));
        self.offsets.push(Some(start));
        self.enter_file(start, position.file);
        self.put([index as i64, i64::from(position.line) + 1, i64::from(position.column) + 1]);
        if self.target.family() == Family::Static {
            let no_environment = 0;
            self.put([no_environment]);
        }
        for location in &function.code.locations {
            let next = locate(location.source_offset);
            if next == position {
                // The numbers of a step, but for its address, which joins the next one's.
                self.spare_bytes += if self.target == Target::Hbc96 { 4 } else { 2 };
                continue;
            }
            self.add_step(delta(address, location.address), position, next);
            (address, position) = (location.address, next);
        }
        self.put([END]);
        let size = self.streams.len() as u32 - start;
        self.index.push(Stream { function: index as u32, line, size });
    }

    fn add_step(&mut self, address: i64, from: Position, to: Position) {
        self.enter_file(self.streams.len() as u32, to.file);
        let (line, column) = (delta(from.line, to.line), delta(from.column, to.column));
        // The low bits of the line announce further fields, which only debuggers need.
        let (no_scope, no_register, has_position) = (0, -1, 1);
        match self.target {
            Target::Hbc89 => self.put([address, line << 1, column]),
            Target::Hbc96 => self.put([address, line << 1, column, no_scope, no_register]),
            Target::Hbc98 | Target::Hbc99 => self.put([address, line << 3 | has_position, column]),
        }
    }

    /// Appends numbers in signed LEB128: seven bits to a byte, lowest first.
    fn put<const N: usize>(&mut self, numbers: [i64; N]) {
        for mut number in numbers {
            while !(-64..64).contains(&number) {
                self.streams.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.streams.push(number as u8 & 0x7f);
        }
    }
}

/// The bytes that [`DebugInfo::put`] needs for this number, with its sign.
pub(super) fn number_size(number: u32) -> u32 {
    (u32::BITS - number.leading_zeros() + 1).div_ceil(7)
}

/// A stream starts with its function, line and column, and from HBC 98 on its environment.
pub(super) fn header_numbers(target: Target) -> u32 {
    if target.family() == Family::Static { 4 } else { 3 }
}

/// Appends the record that leads the VM from a function to its stream.
pub(super) fn write_offsets(bytes: &mut Vec<u8>, stream: u32, target: Target) {
    // The rest lead to data for debuggers: variable names, and the text of callees.
    put_words(bytes, [stream, NO_OFFSET, NO_OFFSET].into_iter().take(offset_count(target)));
}

/// The words in that record.
pub(super) fn offset_count(target: Target) -> usize {
    match target {
        Target::Hbc89 => 2,
        Target::Hbc96 => 3,
        Target::Hbc98 | Target::Hbc99 => 1,
    }
}

/// The section's header gives the end of each of this many tables. The first is of the streams.
pub(super) fn table_count(target: Target) -> usize {
    match target {
        Target::Hbc89 => 2,
        Target::Hbc96 => 4,
        Target::Hbc98 | Target::Hbc99 => 1,
    }
}

/// Appends the section. Without debug info it is just a header of zeros.
pub(super) fn write_section(bytes: &mut Vec<u8>, info: Option<&DebugInfo>, target: Target) {
    // The tables after the streams stay empty.
    let table_count = table_count(target);
    let Some(DebugInfo { streams, regions, files, .. }) = info else {
        put_words(bytes, repeat_n(0, 3 + table_count));
        return;
    };
    let names = files.concat();
    put_words(bytes, [files.len(), names.len(), regions.len()].map(|count| count as u32));
    put_words(bytes, repeat_n(streams.len() as u32, table_count));
    let mut name_offset = 0;
    for name in files {
        put_words(bytes, [name_offset as u32, name.len() as u32]);
        name_offset += name.len();
    }
    bytes.extend_from_slice(names.as_bytes());
    let no_source_map_url = 0;
    put_words(bytes, regions.iter().flat_map(|it| [it.start, it.file, no_source_map_url]));
    bytes.extend_from_slice(streams);
}

/// The signed step from `previous` to `next`, as debug info and source maps both store them.
pub fn delta(previous: u32, next: u32) -> i64 {
    i64::from(next) - i64::from(previous)
}
