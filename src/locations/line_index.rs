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
        let (line_ends, surplus) = (Marks::new(line_ends(bytes)), Marks::new(surplus_bytes(bytes)));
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

fn line_ends(bytes: &[u8]) -> Vec<u64> {
    let mut bits: Vec<_> = chunks(bytes).map(|it| bits_where(&it, |byte| byte == b'\n')).collect();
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
    let (mut bits, mut earlier_leads) = (vec![0; bytes.len() / 64 + 1], 0);
    for (word, chunk) in bits.iter_mut().zip(chunks(bytes)).filter(|(_, it)| !it.is_ascii()) {
        let leads = bits_where(&chunk, |byte| byte >= 0xf0);
        let after_lead = leads << 1 | earlier_leads >> 63;
        *word = bits_where(&chunk, |byte| matches!(byte, 0x80..0xc0)) & !after_lead;
        earlier_leads = leads;
    }
    bits
}

/// The last one is filled up with zeros, and holds the offset of the text's end.
fn chunks(bytes: &[u8]) -> impl Iterator<Item = [u8; 64]> {
    let (whole, rest) = bytes.as_chunks();
    let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
    whole.iter().copied().chain([last])
}

/// A bit for each byte. The processor tests many at once, and a product gathers eight results.
#[inline]
fn bits_where(chunk: &[u8; 64], test: impl Fn(u8) -> bool) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let results = chunk.map(|byte| u8::from(test(byte)));
    let eights = results.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
    eights.rfold(0, |later, eight| later << 8 | eight.wrapping_mul(GATHER) >> 56)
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

    fn offsets(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}
