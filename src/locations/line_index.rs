//! Turns a byte offset in the source into a line and a column in constant time, however long
//! the line. Lines end as in JavaScript and columns count UTF-16 units, as in Metro's maps.

use wide::u8x16;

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
        let (line_ends, surplus) = (Marks::new(line_ends(bytes)), Marks::new(surplus_bytes(bytes)));
        let mut line_starts = Vec::with_capacity(1 + line_ends.count_before(bytes.len()) as usize);
        line_starts.push(0);
        for (index, mut ends) in line_ends.bits.iter().copied().enumerate() {
            while ends != 0 {
                let start = 64 * index + ends.trailing_zeros() as usize + 1;
                line_starts.push(start as u32 - surplus.count_before(start));
                ends &= ends - 1;
            }
        }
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

fn line_ends(bytes: &[u8]) -> Vec<u64> {
    let mut bits = map_chunks(bytes, |chunk| bits_where(chunk, 0xff, b'\n'));
    for at in memchr::memchr2_iter(b'\r', 0xe2, bytes) {
        let end = match bytes[at..] {
            [b'\r', b'\n', ..] => continue,
            [b'\r', ..] => at,
            // U+2028 and U+2029.
            [_, 0x80, 0xa8 | 0xa9, ..] => at + 2,
            _ => continue,
        };
        bits[end / 64] |= 1 << (end % 64);
    }
    bits
}

/// Continuation bytes, except the first of a four-byte character, which has two units.
fn surplus_bytes(bytes: &[u8]) -> Vec<u64> {
    let mut earlier_leads = 0;
    map_chunks(bytes, |chunk| {
        if chunk.is_ascii() {
            return 0;
        }
        let leads = bits_where(chunk, 0xf0, 0xf0);
        let after_lead = leads << 1 | std::mem::replace(&mut earlier_leads, leads) >> 63;
        bits_where(chunk, 0xc0, 0x80) & !after_lead
    })
}

/// The last one is filled up with zeros, and holds the offset of the text's end.
fn map_chunks(bytes: &[u8], bits_of: impl FnMut(&[u8; 64]) -> u64) -> Vec<u64> {
    let (whole, rest) = bytes.as_chunks();
    let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
    whole.iter().chain([&last]).map(bits_of).collect()
}

/// A bit for each byte whose bits under `mask` are those of `value`. Sixteen are tested at once.
#[inline]
fn bits_where(chunk: &[u8; 64], mask: u8, value: u8) -> u64 {
    let test =
        |&bytes| (u8x16::from_array(bytes) & u8x16::splat(mask)).simd_eq(u8x16::splat(value));
    let results = chunk.as_chunks().0.iter().map(test);
    results.rfold(0, |later, result| later << 16 | u64::from(result.to_bitmask()))
}

/// A set of offsets. For every 64, it keeps a bit each and the count of the earlier ones.
#[derive(Clone, Debug)]
struct Marks {
    bits: Vec<u64>,
    earlier: Vec<u32>,
}

impl Marks {
    fn new(bits: Vec<u64>) -> Self {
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
}
