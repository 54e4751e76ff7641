//! Where each function's stream of locations lies in the debug info. The VM reaches a stream by
//! its offset, so the order is free, and it is chosen to keep the patches of updates small.

use std::{cmp::Reverse, iter::repeat_n};

use super::debug_info::{DebugInfo, Stream};
use super::space::Claims;
use super::{BytecodeFile, debug_info};

/// Where a stream is to go.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub start: usize,
    pub stream: Stream,
}

/// The most padding to spend on having one size fewer. More uses up the spare bytes too soon.
const PADDING_FOR_A_SIZE: u32 = 6;

/// Every stream starts with an absolute line, so one added line changes a byte in each later
/// function's. A patch pays for saying where those bytes are. Among streams of one size they are
/// evenly spaced, so it pays for each size, and no longer for each function.
///
/// Up to `spare_bytes` of padding give the streams of a rare size the room of the next larger.
pub(super) fn by_size(mut streams: Vec<Stream>, mut spare_bytes: u32) -> Vec<Place> {
    // The line comes after the function's number.
    let line_offset = |stream: &Stream| debug_info::number_size(stream.function);
    let shape = |stream: &Stream| (Reverse(line_offset(stream)), stream.size);
    // The lines that will carry into their second byte lie together too.
    streams.sort_unstable_by_key(|stream| (shape(stream), stream.line % 128, stream.function));

    let mut rooms = Vec::with_capacity(streams.len());
    let mut room = 0_u32;
    for alike in streams.chunk_by(|a, b| shape(a) == shape(b)).rev() {
        let size = alike[0].size;
        match room.checked_sub(size).and_then(|each| each.checked_mul(alike.len() as u32)) {
            Some(padding) if padding <= PADDING_FOR_A_SIZE.min(spare_bytes) => {
                spare_bytes -= padding;
            }
            _ => room = size,
        }
        rooms.extend(repeat_n(room, alike.len()));
    }

    let mut places = Vec::with_capacity(streams.len());
    let mut start = 0;
    for (stream, room) in streams.into_iter().zip(rooms.into_iter().rev()) {
        places.push(Place { start, stream });
        start += room as usize;
    }
    places
}

impl DebugInfo {
    /// Moves the streams to the offsets that they have in `base`, since each function's info holds
    /// its own. One that no longer fits goes to a gap, or to the end.
    pub fn keep_offsets(&mut self, base: &BytecodeFile) {
        let Ok(old_starts) = base.debug_streams() else { return };
        let (mut wishes, mut homeless) = (Vec::new(), Vec::new());
        let mut same_sizes = 0;
        for &stream in &self.index {
            let offset = base.function(stream.function).ok().and_then(|old| old.debug_offset);
            let Some(nth) = offset.and_then(|offset| old_starts.binary_search(&offset).ok()) else {
                homeless.push(stream);
                continue;
            };
            let start = old_starts[nth] as usize;
            wishes.push(Place { start, stream });
            // A stream absorbs a gap that is too small for an empty one.
            let end = start + stream.size as usize;
            let ends = end..end + self.empty_stream_size();
            if old_starts.get(nth + 1).is_none_or(|&next| ends.contains(&(next as usize))) {
                same_sizes += 1;
            }
        }
        // With most streams new, as on another compiler's base, the order by size is worth more.
        if 2 * same_sizes <= self.index.len() {
            return;
        }

        // From the last to the first, so that a stream which has grown does not push out the next.
        wishes.sort_unstable_by_key(|wish| (wish.start, wish.stream.function));
        let (mut places, mut claims) = (Vec::with_capacity(self.index.len()), Claims::after(0));
        for wish in wishes.into_iter().rev() {
            if claims.claim(wish.start, wish.stream.size as usize) {
                places.push(wish);
            } else {
                homeless.push(wish.stream);
            }
        }
        let mut gaps = claims.into_gaps();
        for stream in homeless {
            places.push(Place { start: gaps.take(stream.size as usize, 1), stream });
        }
        places.sort_unstable_by_key(|place| place.start);
        let fresh_size = self.size();
        self.rearrange(&places);
        self.gap_bytes = self.size().saturating_sub(fresh_size);
    }
}
