//! Lays a [`Module`] out so that its bodies and large headers keep the offsets that they have in
//! a base. Every header holds an absolute offset, so a shift of one byte would change them all.
//!
//! Tables that grow push out the bodies right behind them, and those move instead. The first is
//! the global function, whose gap then has room for many updates. Only offsets come from the base.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::layout::ALIGNMENT;
use super::space::{Claims, Gaps};
use super::writer::{Writer, put_info, write};
use super::{BytecodeFile, Code, Field, FormatError, Module, StoredFunction};

pub struct Rewritten {
    pub bytecode: Vec<u8>,
    /// Where the base had other functions, or their debug info.
    pub gap_bytes: usize,
}

pub fn write_over(module: &Module, base: &BytecodeFile) -> Result<Rewritten, FormatError> {
    let debug_gaps = module.debug_info.as_ref().map_or(0, |info| info.gap_bytes);
    let old: Vec<_> = (0..module.functions.len() as u32).map(|id| base.function(id).ok()).collect();
    let (mut bodies, body_of) = distinct_bodies(module, &old);
    // With most of the code new, as on another compiler's base, gaps would buy nothing.
    if 2 * bodies.iter().filter(|body| body.is_unchanged).count() <= bodies.len() {
        return Ok(Rewritten { bytecode: write(module)?, gap_bytes: debug_gaps });
    }

    let mut writer = Writer::with_tables(module)?;
    let mut claims = Claims::after(writer.bytes.len());
    for body in bodies.iter_mut().filter(|body| body.is_unchanged) {
        body.claim(&mut claims);
    }
    let rooms = claim_infos(module, &old, &mut claims)?;
    for body in bodies.iter_mut().filter(|body| !body.is_unchanged) {
        body.claim(&mut claims);
    }

    let mut gaps = claims.into_gaps();
    let mut offsets = Vec::with_capacity(bodies.len());
    for body in &bodies {
        offsets.push(body.write(&mut writer.bytes, &mut gaps));
    }
    let mut info = Vec::new();
    for (index, mut room) in rooms.into_iter().enumerate() {
        let body_offset = offsets[body_of[index]];
        // Past 32 MiB, the offsets themselves decide whether a header is large.
        let header = loop {
            info.clear();
            let header = put_info(&mut info, module, index, body_offset, room.start as u32)?;
            if info.len() <= room.len() {
                break header;
            }
            let start = gaps.take(info.len(), ALIGNMENT);
            room = start..start + info.len();
        };
        put(&mut writer.bytes, room.start, &info);
        writer.write_small_header(index, header);
    }
    Ok(Rewritten { bytecode: writer.finish()?, gap_bytes: gaps.bytes(ALIGNMENT) + debug_gaps })
}

struct Body<'a> {
    code: &'a Code,
    /// Its offset in the base, until that turns out to be taken.
    offset: Option<usize>,
    is_unchanged: bool,
}

/// Each body once, and for each function the index of its own.
fn distinct_bodies<'a>(
    module: &'a Module,
    old: &[Option<StoredFunction>],
) -> (Vec<Body<'a>>, Vec<usize>) {
    let mut bodies = IndexMap::with_capacity_and_hasher(old.len(), FxBuildHasher);
    let mut body_of = Vec::with_capacity(old.len());
    for (function, old) in module.functions.iter().zip(old) {
        let code = &function.code;
        let offset = old.map(|old| old.header[Field::Offset] as usize);
        let is_unchanged = old.is_some_and(|old| old.code == code.bytes);
        let entry = bodies.entry((&code.bytes, &code.jump_tables));
        body_of.push(entry.index());
        let body = entry.or_insert(Body { code, offset, is_unchanged });
        if is_unchanged && !body.is_unchanged {
            *body = Body { code, offset, is_unchanged };
        }
    }
    (bodies.into_values().collect(), body_of)
}

impl Body<'_> {
    /// From `offset` to the jump tables.
    fn tables_distance(&self, offset: usize) -> usize {
        let end = offset + self.code.bytes.len();
        end.next_multiple_of(self.alignment()) - offset
    }

    fn alignment(&self) -> usize {
        if self.code.jump_tables.is_empty() { 1 } else { ALIGNMENT }
    }

    fn size(&self, offset: usize) -> usize {
        self.tables_distance(offset) + self.code.jump_tables.len()
    }

    fn claim(&mut self, claims: &mut Claims) {
        if let Some(offset) = self.offset
            && !claims.claim(offset, self.size(offset))
        {
            self.offset = None;
        }
    }

    /// Returns where it went.
    fn write(&self, file: &mut Vec<u8>, gaps: &mut Gaps) -> u32 {
        let offset = match self.offset {
            Some(kept) => kept,
            None => gaps.take(self.size(0), self.alignment()),
        };
        put(file, offset, &self.code.bytes);
        put(file, offset + self.tables_distance(offset), &self.code.jump_tables);
        offset as u32
    }
}

/// For each function, the room that its info keeps, which may be empty.
fn claim_infos(
    module: &Module,
    old: &[Option<StoredFunction>],
    claims: &mut Claims,
) -> Result<Vec<Range<usize>>, FormatError> {
    let mut info = Vec::new();
    let mut rooms = vec![0..0; old.len()];
    for (index, old) in old.iter().enumerate() {
        let Some(StoredFunction { header, info_offset: Some(offset), .. }) = *old else { continue };
        info.clear();
        put_info(&mut info, module, index, header[Field::Offset], offset)?;
        let start = offset as usize;
        if start.is_multiple_of(ALIGNMENT) && claims.claim(start, info.len()) {
            rooms[index] = start..start + info.len();
        }
    }
    Ok(rooms)
}

fn put(file: &mut Vec<u8>, offset: usize, bytes: &[u8]) {
    let end = offset + bytes.len();
    file.resize(file.len().max(end), 0);
    file[offset..end].copy_from_slice(bytes);
}
