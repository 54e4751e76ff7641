//! Counts each byte of a file once, for the function that names it first. Functions share bodies,
//! and strings and literals overlap, so their plain sizes add up to more than the file.

use rustc_hash::FxHashSet;

use crate::hbc::{Contents, Field, List, Section, Value};

pub struct Ledger<'a> {
    contents: &'a Contents<'a>,
    /// By offset in the file.
    is_counted: Vec<bool>,
    /// By ID, whether a function so far names it. Likewise the next two.
    pub is_string_used: Vec<bool>,
    is_regex_used: Vec<bool>,
    is_bigint_used: Vec<bool>,
    used_lists: FxHashSet<List>,
    /// Of all bodies so far, with their jump tables.
    pub body_bytes: usize,
    pub info_bytes: usize,
}

impl<'a> Ledger<'a> {
    pub fn new(contents: &'a Contents<'a>) -> Self {
        Self {
            contents,
            is_counted: vec![false; contents.file.bytes.len()],
            is_string_used: vec![false; contents.strings.len()],
            is_regex_used: vec![false; contents.regexes.len()],
            is_bigint_used: vec![false; contents.bigints.len()],
            used_lists: FxHashSet::default(),
            body_bytes: 0,
            info_bytes: 0,
        }
    }

    /// The bytes of a function, its strings and its literals that no earlier function has.
    pub fn count_function(&mut self, id: u32) -> usize {
        let function = &self.contents.functions[id as usize];
        let mut share = self.contents.file.entry_size(Section::FunctionHeaders);
        if self.contents.body(id).first_function == id {
            share += self.count_body(id);
        }
        share += self.count_string(function.header[Field::Name]);
        let info = self.count(function.info);
        self.info_bytes += info;
        share + info
    }

    fn count_body(&mut self, id: u32) -> usize {
        let mut own = self.count(self.contents.functions[id as usize].code);
        let mut named = 0;
        for instruction in self.contents.instructions(id) {
            own += self.count(instruction.jump_table);
            for value in instruction.operands().chain(instruction.cases().map(|case| case.value)) {
                named += self.count_value(value);
            }
            for list in self.contents.lists_of(&instruction) {
                named += self.count_list(list);
            }
        }
        self.body_bytes += own;
        own + named
    }

    fn count_value(&mut self, value: Value) -> usize {
        match value {
            Value::String(id) => self.count_string(id),
            Value::Regex(id) if is_first_use(&mut self.is_regex_used, id) => {
                self.count(self.contents.regexes[id as usize])
            }
            Value::BigInt(id) if is_first_use(&mut self.is_bigint_used, id) => {
                self.count(self.contents.bigints[id as usize])
            }
            _ => 0,
        }
    }

    pub fn count_string(&mut self, id: u32) -> usize {
        if !is_first_use(&mut self.is_string_used, id) {
            return 0;
        }
        let (file, string) = (&self.contents.file, &self.contents.strings[id as usize]);
        let hashes = usize::from(string.entry.is_identifier);
        self.count(string.bytes)
            + file.entry_size(Section::SmallStrings)
            + hashes * file.entry_size(Section::IdentifierHashes)
    }

    fn count_list(&mut self, list: List) -> usize {
        if !self.used_lists.insert(list) {
            return 0;
        }
        let mut bytes = self.count(self.contents.lists[&list]);
        for id in self.contents.strings_in(list) {
            bytes += self.count_string(id);
        }
        bytes
    }

    /// How many bytes of `part`, a slice of the file, were not counted before.
    fn count(&mut self, part: &[u8]) -> usize {
        let Some(start) = self.contents.file.offset_of(part) else { return 0 };
        let flags = &mut self.is_counted[start..][..part.len()];
        let new = flags.iter().filter(|&&is_counted| !is_counted).count();
        flags.fill(true);
        new
    }
}

/// Notes the use, too.
fn is_first_use(is_used: &mut [bool], id: u32) -> bool {
    !std::mem::replace(&mut is_used[id as usize], true)
}
