//! Turns a byte offset in the source into a line and a column in constant time, however long
//! the line. Lines end as in JavaScript and columns count UTF-16 units, as in Metro's maps.

#[derive(Clone, Debug)]
pub struct LineIndex {
    length: usize,
    /// Marks the last byte of each line terminator.
    line_ends: Marks,
    /// Marks the bytes by which each character is longer in UTF-8 than it has UTF-16 units.
    surplus: Marks,
    /// In UTF-16 units.
    line_starts: Vec<u32>,
}

/// Both count from 0.
pub struct LineAndColumn {
    pub line: u32,
    pub column: u32,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let surplus = Marks::new(bytes.len(), surplus_bytes(bytes));
        let line_ends = Marks::new(bytes.len(), line_ends(bytes));
        let mut line_starts = Vec::with_capacity(1 + line_ends.count_before(bytes.len()) as usize);
        let starts = std::iter::once(0).chain(line_ends.offsets().map(|end| end + 1));
        line_starts.extend(starts.map(|start| start as u32 - surplus.count_before(start)));
        Self { length: bytes.len(), line_ends, surplus, line_starts }
    }

    /// An offset past the end means the end.
    #[inline]
    pub fn line_and_column(&self, offset: u32) -> LineAndColumn {
        let offset = self.length.min(offset as usize);
        let line = self.line_ends.count_before(offset);
        let units = offset as u32 - self.surplus.count_before(offset);
        LineAndColumn { line, column: units - self.line_starts[line as usize] }
    }
}

fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memchr3_iter(b'\n', b'\r', 0xe2, bytes).filter_map(|at| match bytes[at..] {
        [b'\r', b'\n', ..] => None,
        [b'\n' | b'\r', ..] => Some(at),
        // U+2028 and U+2029.
        [_, 0x80, 0xa8 | 0xa9, ..] => Some(at + 2),
        _ => None,
    })
}

/// Continuation bytes, except the first of a four-byte character, which has two units.
fn surplus_bytes(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const CHUNK: usize = 64;
    let chunks = bytes.chunks(CHUNK).enumerate().filter(|(_, chunk)| !chunk.is_ascii());
    let candidates = chunks.flat_map(|(index, chunk)| index * CHUNK..index * CHUNK + chunk.len());
    candidates.filter(|&at| matches!(bytes[at], 0x80..0xc0) && bytes[at - 1] < 0xf0)
}

/// A set of offsets. For every 64, it keeps a bit each and the count of the earlier ones.
#[derive(Clone, Debug)]
struct Marks {
    bits: Vec<u64>,
    earlier: Vec<u32>,
}

impl Marks {
    fn new(length: usize, offsets: impl Iterator<Item = usize>) -> Self {
        let mut bits = vec![0_u64; length / 64 + 1];
        for offset in offsets {
            bits[offset / 64] |= 1 << (offset % 64);
        }
        let (mut earlier, mut total) = (Vec::with_capacity(bits.len()), 0);
        for word in &bits {
            earlier.push(total);
            total += word.count_ones();
        }
        Self { bits, earlier }
    }

    #[inline]
    fn count_before(&self, offset: usize) -> u32 {
        let below = (1 << (offset % 64)) - 1;
        match self.bits[offset / 64] & below {
            0 => self.earlier[offset / 64],
            bits => self.earlier[offset / 64] + bits.count_ones(),
        }
    }

    fn offsets(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}
