//! Two ways to list the strings that contain a text, as `--find` does.

use memchr::memmem::Finder;

use crate::measure::{heading, row};

pub fn compare(texts: &[&[u8]]) {
    // Pieces of 1 to 12 bytes from strings spread over the table.
    let piece =
        |(text, length): (&&'_ [u8], usize)| text[text.len().saturating_sub(length)..].to_vec();
    let sources = texts.iter().filter(|text| !text.is_empty()).step_by(texts.len().div_ceil(48));
    let needles: Vec<_> = sources.zip((1..=12).cycle()).map(piece).collect();

    heading(&format!("Find, {} searches", needles.len()), "Matches");
    let by_memmem = row("`memchr::memmem` (ships)", || {
        let matches =
            |finder: Finder| texts.iter().filter(|text| finder.find(text).is_some()).count();
        needles.iter().map(Finder::new).map(matches).sum()
    });
    let by_horspool = row("Horspool with a Bloom mask", || {
        let matches = |needle: Horspool| texts.iter().filter(|text| needle.is_in(text)).count();
        needles.iter().map(|needle| Horspool::new(needle)).map(matches).sum()
    });
    assert_eq!(by_memmem, by_horspool);
}

/// Horspool's search with its table of shifts cut down to one shift and one word.
struct Horspool<'a> {
    needle: &'a [u8],
    /// A clear bit proves that a byte is not in the needle.
    bloom: u64,
    /// From the needle's last byte back to the previous one like it.
    shift: usize,
}

fn bloom_bit(byte: u8) -> u64 {
    1 << (byte % 64)
}

impl<'a> Horspool<'a> {
    fn new(needle: &'a [u8]) -> Self {
        let last = needle.len() - 1;
        let shift =
            (1..=last).find(|back| needle[last - back] == needle[last]).unwrap_or(needle.len());
        Self { needle, bloom: needle.iter().fold(0, |bloom, &byte| bloom | bloom_bit(byte)), shift }
    }

    fn is_in(&self, text: &[u8]) -> bool {
        let (length, mut start) = (self.needle.len(), 0);
        while let Some(window) = text.get(start..start + length) {
            let ends_alike = window[length - 1] == self.needle[length - 1];
            if ends_alike && window == self.needle {
                return true;
            }
            start += match text.get(start + length) {
                Some(&next) if self.bloom & bloom_bit(next) == 0 => length + 1,
                _ if ends_alike => self.shift,
                _ => 1,
            };
        }
        false
    }
}
