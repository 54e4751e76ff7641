//! The section from which the VM takes the files, lines and columns of a stack trace.
//! It holds a stream of signed LEB128 deltas for each function that has locations.

use rayon::prelude::*;

use super::Function;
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
    streams: Vec<u8>,
    regions: Vec<Region>,
    files: Vec<String>,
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
        let empty =
            || Self { target, offsets: vec![], streams: vec![], regions: vec![], files: vec![] };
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
        whole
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
        self.offsets.push(Some(self.streams.len() as u32));
        self.enter_file(self.streams.len() as u32, position.file);
        self.put([index as i64, i64::from(position.line) + 1, i64::from(position.column) + 1]);
        if self.target.family() == Family::Static {
            let no_environment = 0;
            self.put([no_environment]);
        }
        for location in &function.code.locations {
            let next = locate(location.source_offset);
            self.add_step(delta(address, location.address), position, next);
            (address, position) = (location.address, next);
        }
        self.put([END]);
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
        put_words(bytes, std::iter::repeat_n(0, 3 + table_count));
        return;
    };
    let names = files.concat();
    put_words(bytes, [files.len(), names.len(), regions.len()].map(|count| count as u32));
    put_words(bytes, std::iter::repeat_n(streams.len() as u32, table_count));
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
