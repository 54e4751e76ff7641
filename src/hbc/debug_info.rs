//! The section from which the VM takes the lines and columns of a stack trace.
//! It holds one stream of signed LEB128 deltas for each function.

use super::layout::put_words;
use crate::Target;

/// The path of the input would make the output depend on where it was built.
const FILE_NAME: &str = "bundle.js";

/// In place of an offset, says that there is no such data.
const NO_OFFSET: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DebugInfo {
    pub(super) target: Target,
    /// Where each function's stream starts in `streams`, if it has one.
    pub(super) offsets: Vec<Option<u32>>,
    pub(super) streams: Vec<u8>,
}

/// Appends the record that leads the VM from a function to its stream.
pub(super) fn write_offsets(bytes: &mut Vec<u8>, stream: u32, target: Target) {
    // The rest lead to data for debuggers: variable names, and the text of callees.
    match target {
        Target::Hbc89 => put_words(bytes, [stream, NO_OFFSET]),
        Target::Hbc96 => put_words(bytes, [stream, NO_OFFSET, NO_OFFSET]),
        Target::Hbc98 | Target::Hbc99 => put_words(bytes, [stream]),
    }
}

/// Appends the section. Without debug info it is just a header of zeros.
pub(super) fn write_section(bytes: &mut Vec<u8>, info: Option<&DebugInfo>, target: Target) {
    // The header ends with the end of each table. Those after the streams are empty.
    let table_count = match target {
        Target::Hbc89 => 2,
        Target::Hbc96 => 4,
        Target::Hbc98 | Target::Hbc99 => 1,
    };
    let Some(info) = info else {
        return put_words(bytes, std::iter::repeat_n(0, 3 + table_count));
    };
    let name_length = FILE_NAME.len() as u32;
    let (name_count, region_count) = (1, 1);
    put_words(bytes, [name_count, name_length, region_count]);
    put_words(bytes, std::iter::repeat_n(info.streams.len() as u32, table_count));
    put_words(bytes, [0, name_length]);
    bytes.extend_from_slice(FILE_NAME.as_bytes());
    let (region_start, name_id, no_source_map_url) = (0, 0, 0);
    put_words(bytes, [region_start, name_id, no_source_map_url]);
    bytes.extend_from_slice(&info.streams);
}
