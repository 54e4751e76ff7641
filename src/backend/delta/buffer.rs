//! A literal buffer of the base and the lists of a new program in; an offset for each list out.
//! A byte that was given to a list never changes again, however the base's lists overlap.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// One instruction's need for a list.
pub struct Request<'a> {
    pub bytes: &'a [u8],
    /// The list that the same instruction had in the base.
    pub old: Option<OldList>,
    /// It may be a Metro module's dependencies. One added module raises the numbers in thousands
    /// of those, and a patch is smallest if each is overwritten where it lies.
    pub may_be_renumbered: bool,
}

#[derive(Clone, Copy)]
pub struct OldList {
    pub offset: u32,
    pub size: usize,
}

/// The ways to place a list that leave the buffer its size, from the one that changes least.
#[derive(Clone, Copy)]
enum Way {
    KeepOld,
    OverwriteIfRenumbered,
    FindElsewhere,
    Overwrite,
}

pub struct Buffer<'a> {
    bytes: Vec<u8>,
    is_taken: Vec<bool>,
    /// Where each list was last seen. It may have been overwritten since.
    offsets: FxHashMap<&'a [u8], u32>,
}

impl<'a> Buffer<'a> {
    pub fn new(bytes: &[u8], lists: impl Iterator<Item = (&'a [u8], u32)>) -> Self {
        let mut offsets = FxHashMap::default();
        for (list, offset) in lists {
            let first = offsets.entry(list).or_insert(offset);
            *first = offset.min(*first);
        }
        Self { bytes: bytes.to_vec(), is_taken: vec![false; bytes.len()], offsets }
    }

    /// Every request tries one way before any tries the next, which changes more.
    pub fn place(&mut self, requests: &[Request<'a>]) -> Vec<u32> {
        use Way::*;
        let mut offsets = vec![None; requests.len()];
        for way in [KeepOld, OverwriteIfRenumbered, FindElsewhere, Overwrite] {
            for (offset, request) in offsets.iter_mut().zip(requests) {
                if offset.is_none() {
                    *offset = self.try_way(way, request);
                }
            }
        }
        let mut placed = Vec::with_capacity(requests.len());
        for (offset, request) in offsets.into_iter().zip(requests) {
            placed.push(match offset {
                Some(offset) => offset,
                None => self.find_or_append(request.bytes),
            });
        }
        placed
    }

    /// How many of its bytes are in no list.
    pub fn dead_bytes(&self) -> usize {
        self.is_taken.iter().filter(|&&is_taken| !is_taken).count()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    fn try_way(&mut self, way: Way, request: &Request<'a>) -> Option<u32> {
        match way {
            Way::KeepOld => self.keep(request.old?.offset, request.bytes),
            Way::OverwriteIfRenumbered if !request.may_be_renumbered => None,
            Way::OverwriteIfRenumbered | Way::Overwrite => self.overwrite(request),
            Way::FindElsewhere => self.find(request.bytes),
        }
    }

    fn keep(&mut self, offset: u32, list: &[u8]) -> Option<u32> {
        let range = range(offset, list);
        if self.bytes.get(range.clone())? != list {
            return None;
        }
        self.is_taken[range].fill(true);
        Some(offset)
    }

    fn find(&mut self, list: &[u8]) -> Option<u32> {
        self.keep(*self.offsets.get(list)?, list)
    }

    /// Only with a list of the same size, so that tools can still read the buffer from end to end.
    fn overwrite(&mut self, request: &Request<'a>) -> Option<u32> {
        let offset = request.old.filter(|old| old.size == request.bytes.len())?.offset;
        let range = range(offset, request.bytes);
        if !self.is_taken.get(range.clone())?.contains(&true) {
            self.bytes[range].copy_from_slice(request.bytes);
            self.offsets.insert(request.bytes, offset);
        }
        self.keep(offset, request.bytes)
    }

    fn find_or_append(&mut self, list: &'a [u8]) -> u32 {
        if let Some(offset) = self.find(list) {
            return offset;
        }
        let offset = self.bytes.len() as u32;
        self.bytes.extend_from_slice(list);
        self.is_taken.resize(self.bytes.len(), true);
        self.offsets.insert(list, offset);
        offset
    }
}

fn range(offset: u32, list: &[u8]) -> Range<usize> {
    offset as usize..(offset as usize).saturating_add(list.len())
}
