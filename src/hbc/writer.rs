//! Lays a [`Module`] out as a file, in one pass. Headers are filled in last, when the
//! offsets are known. The same module always gives the same bytes.

use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};
use sha1::{Digest, Sha1};

use super::function_header::{Field, FunctionHeader, flag};
use super::layout::{
    ALIGNMENT, HAS_ASYNC, HASH_SIZE, HEADER_SIZE, HeaderWord, IDENTIFIER_RUN, MAGIC,
    STATIC_BUILTINS, Section, SmallString, put_words,
};
use super::{Code, FormatError, Function, FunctionKind, Module, StringEntry, debug_info};
use crate::target::Family;

pub fn write(module: &Module) -> Result<Vec<u8>, FormatError> {
    let mut writer = Writer::with_tables(module)?;
    let body_offsets = writer.write_bodies();
    for (index, body_offset) in body_offsets.into_iter().enumerate() {
        let info_offset = align(&mut writer.bytes);
        let header = put_info(&mut writer.bytes, module, index, body_offset, info_offset)?;
        writer.write_small_header(index, header);
    }
    writer.finish()
}

/// The VM trusts a file, so a module that contradicts itself must not become one.
fn check(module: &Module) -> Result<(), FormatError> {
    let Module { functions, strings, .. } = module;
    let require = |holds, what| if holds { Ok(()) } else { Err(FormatError::Inconsistent(what)) };
    let is_string = |id: u32| (id as usize) < strings.entries.len();
    let is_stored = |entry: &StringEntry| entry.bytes(&strings.storage).is_some();
    let is_source =
        |&(function, id): &(u32, u32)| (function as usize) < functions.len() && is_string(id);
    let identifier_count = strings.entries.iter().filter(|entry| entry.is_identifier).count();
    let debug_info_matches = (module.debug_info.as_ref())
        .is_none_or(|info| info.target == module.target && info.offsets.len() == functions.len());

    require(!functions.is_empty(), "it has no global function")?;
    require(functions.iter().all(|function| is_string(function.name)), "a name has no string")?;
    require(strings.entries.iter().all(is_stored), "a string lies outside the storage")?;
    require(identifier_count == strings.identifier_hashes.len(), "hashes and identifiers differ")?;
    require(module.function_sources.iter().all(is_source), "a function source is out of range")?;
    require(debug_info_matches, "its debug info is for another module")?;
    if overflowing(&strings.entries).count() > SmallString::MAX_OFFSET as usize {
        return Err(FormatError::TooLarge("the string table"));
    }
    module.literals.check(module.target)
}

/// Offsets are cut to 32 bits as they are written. `write_file_header` refuses a file in
/// which that could lose anything.
pub(super) struct Writer<'a> {
    module: &'a Module,
    family: Family,
    pub bytes: Vec<u8>,
    /// The entries in each section.
    counts: [u32; Section::COUNT],
}

impl<'a> Writer<'a> {
    /// Writes all that comes before the bodies, with blanks for the headers.
    pub fn with_tables(module: &'a Module) -> Result<Self, FormatError> {
        check(module)?;
        let mut bytes = Vec::with_capacity(estimate_size(module));
        bytes.resize(HEADER_SIZE, 0);
        let family = module.target.family();
        let mut writer = Self { module, family, bytes, counts: [0; Section::COUNT] };
        writer.write_tables();
        Ok(writer)
    }

    /// Writes all that comes after the functions.
    pub fn finish(mut self) -> Result<Vec<u8>, FormatError> {
        let Module { debug_info, target, .. } = self.module;
        let debug_info_offset = align(&mut self.bytes);
        debug_info::write_section(&mut self.bytes, debug_info.as_ref(), *target);
        self.write_file_header(debug_info_offset)?;
        let hash = Sha1::digest(&self.bytes);
        self.bytes.extend_from_slice(&hash);
        Ok(self.bytes)
    }

    fn write_tables(&mut self) {
        for section in Section::tables(self.family) {
            let start = self.bytes.len();
            self.write_table(section);
            let count = (self.bytes.len() - start) / section.entry_size(self.family);
            self.counts[section as usize] = count as u32;
            align(&mut self.bytes);
        }
    }

    fn write_table(&mut self, section: Section) {
        let Module { functions, strings, literals, regexes, bigints, .. } = self.module;
        let bytes = &mut self.bytes;
        match section {
            Section::FunctionHeaders => {
                bytes.resize(HEADER_SIZE + functions.len() * section.entry_size(self.family), 0);
            }
            Section::StringKinds => put_words(bytes, kind_runs(&strings.entries)),
            Section::IdentifierHashes => {
                put_words(bytes, strings.identifier_hashes.iter().copied())
            }
            Section::SmallStrings => put_small_strings(bytes, &strings.entries),
            Section::OverflowStrings => {
                let entries = overflowing(&strings.entries);
                put_words(bytes, entries.flat_map(|entry| [entry.offset, entry.length]));
            }
            Section::StringStorage => bytes.extend_from_slice(&strings.storage),
            Section::LiteralValues => bytes.extend_from_slice(&literals.values.storage),
            Section::ObjectKeys => bytes.extend_from_slice(&literals.keys.storage),
            Section::ObjectValues => bytes.extend_from_slice(&literals.object_values.storage),
            Section::Shapes => put_words(bytes, literals.shapes.entries.iter().flatten().copied()),
            Section::BigInts => put_words(bytes, bigints.entries.iter().flatten().copied()),
            Section::BigIntStorage => bytes.extend_from_slice(&bigints.storage),
            Section::Regexes => put_words(bytes, regexes.entries.iter().flatten().copied()),
            Section::RegexStorage => bytes.extend_from_slice(&regexes.storage),
            Section::FunctionSources => {
                // The VM finds a function here by binary search.
                let mut sources = self.module.function_sources.clone();
                sources.sort_unstable();
                put_words(bytes, sources.into_iter().flat_map(<[u32; 2]>::from));
            }
            _ => {}
        }
    }

    /// Writes each distinct body once, and returns the offset of every function's.
    fn write_bodies(&mut self) -> Vec<u32> {
        let functions = &self.module.functions;
        let mut written = FxHashMap::with_capacity_and_hasher(functions.len(), FxBuildHasher);
        let mut offsets = Vec::with_capacity(functions.len());
        for Function { code, .. } in functions {
            offsets.push(match written.entry((&code.bytes, &code.jump_tables)) {
                Entry::Occupied(same) => *same.get(),
                Entry::Vacant(new) => *new.insert(self.write_body(code)),
            });
        }
        offsets
    }

    fn write_body(&mut self, code: &Code) -> u32 {
        let offset = self.bytes.len() as u32;
        self.bytes.extend_from_slice(&code.bytes);
        if !code.jump_tables.is_empty() {
            align(&mut self.bytes);
            self.bytes.extend_from_slice(&code.jump_tables);
        }
        offset
    }

    pub fn write_small_header(&mut self, index: usize, header: FunctionHeader) {
        let entry = HEADER_SIZE + index * Section::FunctionHeaders.entry_size(self.family);
        header.write_small(&mut self.bytes[entry..], self.module.target);
    }

    fn write_file_header(&mut self, debug_info_offset: u32) -> Result<(), FormatError> {
        let module = self.module;
        let file_length = u32::try_from(self.bytes.len() + HASH_SIZE)
            .map_err(|_| FormatError::TooLarge("the program"))?;
        let version = module.target.version().to_le_bytes();
        let mut header = [&MAGIC[..], &version, &module.source_hash].concat();
        let words = HeaderWord::all(self.family).map(|word| match word {
            HeaderWord::FileLength => file_length,
            HeaderWord::Count(section) => self.counts[section as usize],
            HeaderWord::DebugInfoOffset => debug_info_offset,
            HeaderWord::StringSwitchCount => module.string_switch_count,
            HeaderWord::GlobalFunction | HeaderWord::Segment => 0,
        });
        put_words(&mut header, words);
        header.push(self.options());
        self.bytes[..header.len()].copy_from_slice(&header);
        Ok(())
    }

    fn options(&self) -> u8 {
        let Module { functions, static_builtins, .. } = self.module;
        let mut options = if *static_builtins { STATIC_BUILTINS } else { 0 };
        let has_async = functions.iter().any(|function| function.kind == FunctionKind::Async);
        if has_async && self.family == Family::Classic {
            options |= HAS_ASYNC;
        }
        options
    }
}

/// Pads to the next aligned offset, and returns it.
fn align(bytes: &mut Vec<u8>) -> u32 {
    bytes.resize(bytes.len().next_multiple_of(ALIGNMENT), 0);
    bytes.len() as u32
}

/// Appends whatever does not fit a function's small header, and returns that header.
/// The length of `bytes` is aligned, before and after.
pub(super) fn put_info(
    bytes: &mut Vec<u8>,
    module: &Module,
    index: usize,
    body_offset: u32,
    info_offset: u32,
) -> Result<FunctionHeader, FormatError> {
    let (target, function) = (module.target, &module.functions[index]);
    let debug_offset = module.debug_info.as_ref().and_then(|info| info.offsets[index]);

    let mut header = FunctionHeader::new(function, target)?;
    header.set(flag::HAS_DEBUG_INFO, debug_offset.is_some());
    header[Field::Offset] = body_offset;
    let has_info = header.has(flag::HAS_HANDLERS | flag::HAS_DEBUG_INFO);
    // An unused offset stays zero, so that it does not change from one build to the next.
    header[Field::InfoOffset] = if has_info { info_offset } else { 0 };
    // HBC 98 and 99 have no `InfoOffset`: they find the info behind the large header.
    if !header.fits_small(target) || has_info && target.family() == Family::Static {
        header.write_large(bytes, target);
        header = header.pointer(info_offset, target);
        align(bytes);
    }

    let handlers = &function.code.handlers;
    if !handlers.is_empty() {
        put_words(bytes, [handlers.len() as u32]);
        put_words(bytes, handlers.iter().flat_map(|h| [h.start, h.end, h.target]));
    }
    if let Some(offset) = debug_offset {
        debug_info::write_offsets(bytes, offset, target);
    }
    Ok(header)
}

/// Usually a little over the file's size, so that the buffer is never copied.
fn estimate_size(module: &Module) -> usize {
    let Module { functions, strings, literals, .. } = module;
    let code = functions.iter().map(|function| &function.code);
    let blobs = [&literals.values, &literals.object_values, &literals.keys, &module.regexes];
    code.map(|code| 64 + code.bytes.len() + code.jump_tables.len()).sum::<usize>()
        + blobs.iter().map(|blobs| blobs.storage.len() + 8 * blobs.entries.len()).sum::<usize>()
        + (strings.storage.len() + 8 * strings.entries.len())
        + module.debug_info.as_ref().map_or(0, |info| info.size())
}

fn kind_runs(entries: &[StringEntry]) -> impl Iterator<Item = u32> {
    let runs = entries.chunk_by(|a, b| a.is_identifier == b.is_identifier);
    runs.map(|run| run.len() as u32 | if run[0].is_identifier { IDENTIFIER_RUN } else { 0 })
}

fn overflows(entry: &StringEntry) -> bool {
    entry.offset > SmallString::MAX_OFFSET || entry.length >= SmallString::OVERFLOWED
}

fn overflowing(entries: &[StringEntry]) -> impl Iterator<Item = &StringEntry> {
    entries.iter().filter(|entry| overflows(entry))
}

fn put_small_strings(bytes: &mut Vec<u8>, entries: &[StringEntry]) {
    let mut overflow_count = 0;
    for entry in entries {
        let StringEntry { is_utf16, mut offset, mut length, .. } = *entry;
        if overflows(entry) {
            (offset, length) = (overflow_count, SmallString::OVERFLOWED);
            overflow_count += 1;
        }
        put_words(bytes, [SmallString { is_utf16, offset, length }.pack()]);
    }
}
