//! Writes the source map of a bytecode file, in the form of `hermesc -output-source-map`.
//! The whole file is line 1, and a column is a virtual address: one in which the functions
//! lie end to end in order, shared bodies repeated and jump tables left out.

use rayon::prelude::*;
use serde_json::json;

use super::Locator;
use crate::hbc::{Function, Location, Position, delta};

/// The thread that writes the bytecode joins in late, and must find pieces that are not begun.
const FUNCTIONS_PER_PIECE: usize = 256;

pub fn source_map(functions: &[Function], locator: &Locator) -> String {
    let (mut starts, mut address) = (Vec::with_capacity(functions.len()), 0_u32);
    for function in functions {
        starts.push(address);
        address = address.wrapping_add(function.code.bytes.len() as u32);
    }
    let mapper = Mapper { functions, starts: &starts, locator };
    let encode = |mut text: Vec<u8>, index| {
        mapper.encode(&mut text, index);
        text
    };
    let indices = (0..functions.len()).into_par_iter().with_max_len(FUNCTIONS_PER_PIECE);
    let pieces: Vec<_> = indices.fold(Vec::new, encode).collect();

    let mut map = format!(r#"{{"version":3,"sources":{},"#, json!(locator.files));
    if let Some(function_maps) = &locator.function_maps {
        map += &format!(r#""x_facebook_sources":{function_maps},"#);
    }
    let end = format!(r#"","x_hermes_function_offsets":{{"0":{}}}}}"#, json!(starts));
    map += r#""names":[],"mappings":""#;
    map.reserve(pieces.iter().map(Vec::len).sum::<usize>() + end.len());
    map.extend(pieces.iter().map(|piece| str::from_utf8(piece).expect("base 64 is ASCII")));
    map + &end
}

struct Mapper<'a> {
    functions: &'a [Function],
    /// The virtual address of each function.
    starts: &'a [u32],
    locator: &'a Locator,
}

impl Mapper<'_> {
    /// Appends a function's segments. Each is relative to the one before it, but the last of
    /// the previous function is easy to find, so functions can be encoded in any order.
    fn encode(&self, text: &mut Vec<u8>, index: usize) {
        let mut previous =
            index.checked_sub(1).and_then(|before| self.segments(before).next_back());
        for (address, position) in self.segments(index) {
            if previous.is_some() {
                text.push(b',');
            }
            let (last_address, last) = previous.unwrap_or_default();
            previous = Some((address, position));
            put_vlq(text, delta(last_address, address));
            put_vlq(text, delta(last.file, position.file));
            put_vlq(text, delta(last.line, position.line));
            put_vlq(text, delta(last.column, position.column));
        }
    }

    /// There is always one at the function's start, so that no address falls to the one before.
    fn segments(&self, index: usize) -> impl DoubleEndedIterator<Item = (u32, Position)> {
        let Function { code, source_offset, .. } = &self.functions[index];
        let needs_start = code.locations.first().is_none_or(|first| first.address > 0);
        let start = needs_start.then_some(Location { address: 0, source_offset: *source_offset });
        start.into_iter().chain(code.locations.iter().copied()).map(move |location| {
            let address = self.starts[index].wrapping_add(location.address);
            (address, self.locator.position(location.source_offset))
        })
    }
}

/// Five bits to a base-64 digit, lowest first, with the sign in the lowest bit of all.
fn put_vlq(text: &mut Vec<u8>, number: i64) {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const MORE: u64 = 32;
    let mut bits = number.unsigned_abs() << 1 | u64::from(number < 0);
    while bits >= MORE {
        text.push(DIGITS[(MORE + bits % MORE) as usize]);
        bits /= MORE;
    }
    text.push(DIGITS[bits as usize]);
}
