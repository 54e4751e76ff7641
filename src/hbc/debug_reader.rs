//! Walks the debug info of a stored file, as far as the VM does for a stack trace.
//! The data that only a debugger reads is checked for its size alone.

use super::debug_info::{END, header_numbers, table_count};
use super::layout::{records, span, words};
use super::{BytecodeError, BytecodeFile, Section};
use crate::target::Target;

/// In the length of a file's name.
const IS_UTF16: u32 = 1 << 31;

impl BytecodeFile<'_> {
    /// Where each stream of locations starts, in order.
    pub fn debug_streams(&self) -> Result<Vec<u32>, BytecodeError> {
        let damaged = |how| BytecodeError::damaged(format!("its debug info {how}"));
        let parts = Parts::split(self.section(Section::DebugInfo), self.target)
            .ok_or_else(|| damaged("runs past its end"))?;
        for [offset, length] in records(parts.files) {
            let unit_size = if length & IS_UTF16 == 0 { 1 } else { 2 };
            if span(parts.names, offset as usize, length & !IS_UTF16, unit_size).is_none() {
                return Err(damaged("has a file name outside its storage"));
            }
        }
        let file_count = records::<2>(parts.files).len();
        if records(parts.regions).any(|[_start, file, _map]| file as usize >= file_count) {
            return Err(damaged("has a region in a file that it does not list"));
        }

        let mut starts = Vec::new();
        let mut rest = parts.streams;
        while !rest.is_empty() {
            starts.push((parts.streams.len() - rest.len()) as u32);
            skip_stream(&mut rest, self.target)
                .ok_or_else(|| damaged("has a stream of locations without an end"))?;
        }
        Ok(starts)
    }
}

struct Parts<'a> {
    /// The offset and the length of each one's name.
    files: &'a [u8],
    names: &'a [u8],
    regions: &'a [u8],
    streams: &'a [u8],
}

impl<'a> Parts<'a> {
    fn split(mut section: &'a [u8], target: Target) -> Option<Self> {
        let mut take =
            |count: u32, size: usize| section.split_off(..(count as usize).checked_mul(size)?);
        let [file_count, name_bytes, region_count] = records(take(3, 4)?).next()?;
        let table_ends = words(take(table_count(target) as u32, 4)?);
        let files = take(file_count, 8)?;
        let names = take(name_bytes, 1)?;
        let regions = take(region_count, 12)?;
        let tables = take(table_ends.clone().last()?, 1)?;
        if !table_ends.clone().is_sorted() {
            return None;
        }
        let streams = &tables[..table_ends.clone().next()? as usize];
        Some(Self { files, names, regions, streams })
    }
}

fn skip_stream(bytes: &mut &[u8], target: Target) -> Option<()> {
    skip_numbers(bytes, header_numbers(target))?;
    while take_number(bytes)? != END {
        // The low bits of the line announce further fields.
        let line = take_number(bytes)?;
        let further_fields = match target {
            Target::Hbc89 => 1 + (line & 1) as u32,
            Target::Hbc96 => 3 + (line & 1) as u32,
            Target::Hbc98 | Target::Hbc99 if line & 1 == 0 => 0,
            Target::Hbc98 | Target::Hbc99 => (line & 0b111).count_ones(),
        };
        skip_numbers(bytes, further_fields)?;
    }
    Some(())
}

fn skip_numbers(bytes: &mut &[u8], count: u32) -> Option<()> {
    for _ in 0..count {
        take_number(bytes)?;
    }
    Some(())
}

/// Reads signed LEB128.
fn take_number(bytes: &mut &[u8]) -> Option<i64> {
    let last = bytes.iter().position(|byte| byte & 0x80 == 0)?;
    let sign = if bytes[last] & 0x40 == 0 { 0 } else { -1 };
    let digits = bytes.split_off(..=last)?;
    Some(digits.iter().rfold(sign, |number, byte| number << 7 | i64::from(byte & 0x7f)))
}
