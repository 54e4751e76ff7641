//! Text → tokens, one at a time.

use rustc_hash::FxHashMap;
use swc_atoms::{Atom, AtomStore};

use super::tokens::Token;
use crate::{
    error::LINE_ENDS,
    frontend::syntax::{
        runs::{self, WINDOW},
        skim,
    },
};

const NO_WORD: u32 = u32::MAX;

/// A token and its place.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub start: u32,
    pub end: u32,
    pub starts_line: bool,
    /// An index into [`Scanner::words`].
    word: u32,
}

impl Lexeme {
    pub fn is_word(self) -> bool {
        self.word != NO_WORD
    }
}

pub struct Scanner<'a> {
    text: &'a str,
    pub current: Lexeme,
    pub atoms: AtomStore,
    words: Vec<Atom>,
    /// For the bytes of each short word so far, its token and its index in `words`.
    known: FxHashMap<u128, (Token, u32)>,
}

impl<'a> Scanner<'a> {
    /// It is at the first token from `start` on.
    pub fn new(text: &'a str, start: u32) -> Self {
        // The longer the text, the more of its words are repeats.
        let expected_words = 16 + (text.len() - start as usize).isqrt() * 2;
        let (token, word) = (Token::Unknown, NO_WORD);
        let mut scanner = Self {
            text,
            current: Lexeme { token, start, end: start, starts_line: false, word },
            atoms: AtomStore::default(),
            words: Vec::with_capacity(expected_words),
            known: FxHashMap::with_capacity_and_hasher(expected_words, Default::default()),
        };
        scanner.advance();
        scanner
    }

    /// Of the current token, if it is a word.
    #[inline(always)]
    pub fn word(&self) -> Option<Atom> {
        self.words.get(self.current.word as usize).cloned()
    }

    pub fn peek(&mut self) -> Lexeme {
        let current = self.current;
        self.advance();
        std::mem::replace(&mut self.current, current)
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.current.starts_line = false;
        self.read(self.current.end as usize);
    }

    /// Makes the first token from this offset on the current one. Most are known by their first byte.
    #[inline(never)]
    fn read(&mut self, mut start: usize) {
        let bytes = self.text.as_bytes();
        start += usize::from(bytes.get(start) == Some(&b' '));
        match bytes.get(start..) {
            Some(&[first, second, ..]) => match BY_FIRST_BYTE[usize::from(first)] {
                Token::Name => self.read_word(start),
                Token::Dot if starts_word(second) => self.set(Token::Dot, NO_WORD, start, 1),
                Token::Dot | Token::Unknown => self.read_other(start),
                token => self.set(token, NO_WORD, start, 1),
            },
            _ => self.read_carefully(start),
        }
    }

    /// The same for operators, and for the first token of a line.
    #[inline(never)]
    fn read_other(&mut self, mut start: usize) {
        let bytes = self.text.as_bytes();
        loop {
            let Some(&first) = bytes.get(start..).and_then(<[u8]>::first_chunk::<4>) else {
                return self.read_carefully(start);
            };
            match first {
                [letter, ..] if starts_word(letter) => return self.read_word(start),
                [space @ (b' ' | b'\n'), ..] => {
                    self.current.starts_line |= space == b'\n';
                    start += 1 + runs::some_spaces(&bytes[start + 1..]);
                }
                _ => match Token::of_symbols(first) {
                    (Token::Unknown, _) => return self.read_carefully(start),
                    (token, length) => return self.set(token, NO_WORD, start, length),
                },
            }
        }
    }

    /// The same for comments, for rarer white space and for the last bytes of the text.
    #[inline(never)]
    fn read_carefully(&mut self, mut start: usize) {
        while let Some(skipped) = space_or_comment(&self.text[start..]) {
            self.current.starts_line = self.current.starts_line || skipped.contains(LINE_ENDS);
            start += skipped.len();
        }
        let first: [u8; 4] =
            std::array::from_fn(|nth| *self.text.as_bytes().get(start + nth).unwrap_or(&0));
        let (token, length) = match first {
            [letter, ..] if starts_word(letter) => return self.read_word(start),
            _ if start == self.text.len() => (Token::End, 0),
            _ => Token::of_symbols(first),
        };
        self.set(token, NO_WORD, start, length);
    }

    #[inline(always)]
    fn set(&mut self, token: Token, word: u32, start: usize, length: usize) {
        let (start, end) = (start as u32, (start + length) as u32);
        self.current = Lexeme { token, word, start, end, ..self.current };
    }

    #[inline(never)]
    fn read_word(&mut self, start: usize) {
        let (key, length) = runs::short_word(&self.text.as_bytes()[start..]);
        match self.known.get(&key) {
            Some(&(token, index)) => self.set(token, index, start, length),
            None => self.read_new_word(start, key),
        }
    }

    #[inline(never)]
    fn read_new_word(&mut self, start: usize, key: u128) {
        let word = &self.text[start..][..runs::word_length(&self.text.as_bytes()[start..])];
        let (token, index) = (Token::of_word(word), self.words.len() as u32);
        self.words.push(self.atoms.atom(word));
        if word.len() < WINDOW {
            self.known.insert(key, (token, index));
        }
        self.set(token, index, start, word.len());
    }
}

/// `Name` stands for any word, and `Unknown` for what takes a look at more bytes.
const BY_FIRST_BYTE: [Token; 256] = {
    let (mut table, mut byte) = ([Token::Unknown; 256], 0);
    while byte < 128 {
        table[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' => Token::Name,
            b'('
            | b')'
            | b'['
            | b']'
            | b'{'
            | b'}'
            | b','
            | b';'
            | b':'
            | b'.'
            | b'"'
            | b'\''
            | b'0'..=b'9' => Token::of_symbols([byte, 0, 0, 0]).0,
            _ => Token::Unknown,
        };
        byte += 1;
    }
    table
};

#[inline(always)]
fn starts_word(byte: u8) -> bool {
    matches!(BY_FIRST_BYTE[usize::from(byte)], Token::Name)
}

/// The white space or the comment that opens the text.
fn space_or_comment(text: &str) -> Option<&str> {
    let length = match text.as_bytes() {
        block @ [b'/', b'*', ..] => skim::block_comment_length(block)?,
        line @ [b'/', b'/', ..] => memchr::memchr3_iter(b'\n', b'\r', 0xe2, line)
            .find(|&at| text[at..].starts_with(LINE_ENDS))
            .unwrap_or(text.len()),
        other => {
            other.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count()
        }
    };
    (length > 0).then(|| &text[..length])
}
