//! A literal buffer of the base and the lists of a new program in; an offset for each list out.
//! A byte that was given to a list never changes again, however the base's lists overlap.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// One instruction's need for a list.
pub struct Request<'a> {
    pub bytes: &'a [u8],
    /// The offset and the size of the list that the same instruction had in the base.
    pub old: Option<(u32, usize)>,
    /// It may be a Metro module's dependencies. One added module raises the numbers in thousands
    /// of those, and a patch is smallest if each is overwritten where it lies.
    pub may_be_renumbered: bool,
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
        let ways: [fn(&mut Self, &Request<'a>) -> Option<u32>; 4] = [
            |buffer, it| buffer.keep(it.old?.0, it.bytes),
            |buffer, it| it.may_be_renumbered.then(|| buffer.overwrite(it))?,
            |buffer, it| buffer.find(it.bytes),
            Self::overwrite,
        ];
        let mut offsets = vec![None; requests.len()];
        for way in ways {
            let waiting = offsets.iter_mut().zip(requests).filter(|(offset, _)| offset.is_none());
            waiting.for_each(|(offset, request)| *offset = way(self, request));
        }
        let last_resort = |(offset, it): (Option<u32>, &Request<'a>)| {
            offset.or_else(|| self.find(it.bytes)).unwrap_or_else(|| self.append(it.bytes))
        };
        offsets.into_iter().zip(requests).map(last_resort).collect()
    }

    /// The buffer, and how many of its bytes are in no list.
    pub fn finish(self) -> (Vec<u8>, usize) {
        (self.bytes, self.is_taken.iter().filter(|&&is_taken| !is_taken).count())
    }

    fn keep(&mut self, offset: u32, list: &[u8]) -> Option<u32> {
        let range = range(offset, list);
        (self.bytes.get(range.clone())? == list).then(|| {
            self.is_taken[range].fill(true);
            offset
        })
    }

    fn find(&mut self, list: &[u8]) -> Option<u32> {
        self.keep(*self.offsets.get(list)?, list)
    }

    /// Only with a list of the same size, so that tools can still read the buffer from end to end.
    fn overwrite(&mut self, request: &Request<'a>) -> Option<u32> {
        let (offset, _) = request.old.filter(|&(_, size)| size == request.bytes.len())?;
        let range = range(offset, request.bytes);
        if !self.is_taken.get(range.clone())?.contains(&true) {
            self.bytes[range].copy_from_slice(request.bytes);
            self.offsets.insert(request.bytes, offset);
        }
        self.keep(offset, request.bytes)
    }

    fn append(&mut self, list: &'a [u8]) -> u32 {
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
