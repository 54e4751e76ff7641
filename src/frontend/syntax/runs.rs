//! The length of the name, number, string or indentation that opens a text. Sixteen bytes are tested
//! at once, since the processor cannot foresee where a loop over single bytes would end.

use wide::u8x16;

pub const WINDOW: usize = 16;

/// It stops short at an escape, and at a letter outside ASCII.
#[inline]
pub fn word_length(text: &[u8]) -> usize {
    run_length(text, word_parts)
}

/// The bytes of a word as one number, and its length. Both are cut off at [`WINDOW`] bytes.
#[inline(always)]
pub fn short_word(text: &[u8]) -> (u128, usize) {
    let bytes = window(text);
    let length = leading(word_parts(bytes));
    let places = u8x16::from_array(std::array::from_fn(|place| place as u8));
    (u128::from_le_bytes((bytes & is_among(places, 0, length as u8)).to_array()), length)
}

#[inline]
pub fn digit_count(text: &[u8]) -> usize {
    run_length(text, |bytes| is_among(bytes, b'0', 10))
}

/// At most [`WINDOW`].
#[inline(always)]
pub fn some_spaces(text: &[u8]) -> usize {
    leading(window(text).simd_eq(u8x16::splat(b' ')))
}

/// Up to the quote, or to a byte that needs a closer look.
#[inline]
pub fn plain_string_length(text: &[u8], quote: u8) -> usize {
    length_without(text, [quote, b'\\', b'\n', b'\r'])
}

/// Up to one of these bytes, or to a zero.
#[inline(always)]
pub fn length_without<const N: usize>(text: &[u8], stops: [u8; N]) -> usize {
    run_length(text, |bytes| {
        let is = |byte| bytes.simd_eq(u8x16::splat(byte));
        !stops.into_iter().fold(is(0), |found, stop| found | is(stop))
    })
}

/// How many bytes pass a test, which zero must fail.
#[inline(always)]
fn run_length(text: &[u8], test: impl Fn(u8x16) -> u8x16) -> usize {
    let mut length = 0;
    loop {
        let passed = leading(test(window(&text[length..])));
        length += passed;
        if passed < WINDOW {
            return length;
        }
    }
}

#[inline(always)]
fn word_parts(bytes: u8x16) -> u8x16 {
    let is = |byte| bytes.simd_eq(u8x16::splat(byte));
    let lower_case = bytes | u8x16::splat(0x20);
    is_among(lower_case, b'a', 26) | is_among(bytes, b'0', 10) | is(b'_') | is(b'$')
}

#[inline(always)]
fn is_among(bytes: u8x16, first: u8, count: u8) -> u8x16 {
    (bytes - u8x16::splat(first)).simd_lt(u8x16::splat(count))
}

/// How many bytes have passed a test before the first that has not.
#[inline(always)]
fn leading(passed: u8x16) -> usize {
    passed.to_bitmask().trailing_ones() as usize
}

/// Past the end of the text, it has zeros.
#[inline(always)]
fn window(text: &[u8]) -> u8x16 {
    match text.first_chunk() {
        Some(&bytes) => u8x16::from_array(bytes),
        None => padded(text),
    }
}

#[cold]
#[inline(never)]
fn padded(rest: &[u8]) -> u8x16 {
    u8x16::from_array(std::array::from_fn(|place| rest.get(place).copied().unwrap_or(0)))
}
