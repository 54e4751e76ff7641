//! A view of a bytecode file of any target, from any compiler, that borrows its bytes.
//! `parse` checks the hash and places the sections; every later access checks its own bounds.
//! [`Contents`](super::Contents) makes all of those accesses at once.

use std::ops::Range;

use sha1::{Digest, Sha1};
use smallvec::{SmallVec, smallvec};

use super::function_header::{Field, FunctionHeader, flag};
use super::instructions::Instructions;
use super::layout::{
    ALIGNMENT, HASH_SIZE, HEADER_SIZE, HEADER_WORDS_OFFSET, HeaderWord, IDENTIFIER_RUN, MAGIC,
    NUMBERED_MODULES, STATIC_BUILTINS, Section, SmallString, little_endian, records, span, words,
};
use super::literals::Literals;
use super::{BytecodeError, Handler, Instruction, Opcode, StringEntry, debug_info};
use crate::target::{Family, Target};

type Result<T> = std::result::Result<T, BytecodeError>;

#[derive(Clone, Debug)]
pub struct BytecodeFile<'a> {
    pub target: Target,
    pub global_function: u32,
    pub static_builtins: bool,
    has_numbered_modules: bool,
    pub string_switch_count: u32,
    pub bytes: &'a [u8],
    /// Indexed by `Section`.
    ranges: [Range<usize>; Section::COUNT],
    kind_runs: Vec<KindRun>,
}

/// Strings of one kind, with consecutive IDs.
#[derive(Clone, Copy, Debug)]
struct KindRun {
    /// The ID after its last.
    end: u32,
    is_identifier: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct StoredString<'a> {
    pub entry: StringEntry,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
pub struct StoredFunction<'a> {
    /// The large header, if there is one.
    pub header: FunctionHeader,
    pub is_overflowed: bool,
    /// The instructions, without their jump tables.
    pub code: &'a [u8],
    handlers: &'a [u8],
    /// The large header, exception table and debug offsets.
    pub info: &'a [u8],
    /// Where `info` starts, if the function has any.
    pub(super) info_offset: Option<u32>,
    /// Where its locations start among the streams of the debug info, if it has any.
    pub debug_offset: Option<u32>,
}

/// The ID of the string that a function's `toString` returns.
#[derive(Clone, Copy, Debug)]
pub struct FunctionSource {
    pub function: u32,
    pub string: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct CommonJsModule {
    /// A string ID, unless the file's modules have numbers.
    pub name: Option<u32>,
    pub function: u32,
}

/// Values in one of the literal buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List {
    pub buffer: Section,
    pub offset: u32,
    pub count: u32,
}

impl<'a> BytecodeFile<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let target = read_target(bytes)?;
        let header_word = |wanted| {
            let index = HeaderWord::all(target.family()).position(|word| word == wanted);
            index.and_then(|index| words(&bytes[HEADER_WORDS_OFFSET..]).nth(index)).unwrap_or(0)
        };
        check_integrity(bytes, header_word(HeaderWord::FileLength) as usize)?;
        let options = bytes[HEADER_WORDS_OFFSET + 4 * HeaderWord::all(target.family()).count()];
        let mut file = Self {
            target,
            global_function: header_word(HeaderWord::GlobalFunction),
            static_builtins: options & STATIC_BUILTINS != 0,
            has_numbered_modules: options & NUMBERED_MODULES != 0,
            string_switch_count: header_word(HeaderWord::StringSwitchCount),
            bytes,
            ranges: Default::default(),
            kind_runs: Vec::new(),
        };
        let tables_end = file.place_tables(|section| header_word(HeaderWord::Count(section)))?;
        file.place_rest(tables_end, header_word(HeaderWord::DebugInfoOffset) as usize)?;
        file.read_kind_runs()?;
        file.function(file.global_function)?;
        Ok(file)
    }

    #[cfg(test)]
    pub fn source_hash(&self) -> &'a [u8] {
        &self.bytes[HEADER_WORDS_OFFSET - HASH_SIZE..HEADER_WORDS_OFFSET]
    }

    /// The sections that this target has, in order. Only padding lies between them.
    /// In an update build, bodies and info mingle within their two sections.
    pub fn sections(&self) -> impl Iterator<Item = (Section, Range<usize>)> {
        use Section::*;
        let tables = Section::tables(self.target.family());
        let all = [Header].into_iter().chain(tables);
        let all = all.chain([FunctionBodies, FunctionInfo, DebugInfo, Footer]);
        all.map(|section| (section, self.ranges[section as usize].clone()))
    }

    pub fn section(&self, section: Section) -> &'a [u8] {
        &self.bytes[self.ranges[section as usize].clone()]
    }

    /// The entries in a section, or its bytes if it is not a table.
    pub fn count(&self, section: Section) -> u32 {
        (self.section(section).len() / self.entry_size(section)) as u32
    }

    /// The bytes in one entry of a section.
    pub fn entry_size(&self, section: Section) -> usize {
        section.entry_size(self.target.family())
    }

    /// Where a part of this file starts, unless it is empty.
    pub fn offset_of(&self, part: &[u8]) -> Option<usize> {
        self.bytes.element_offset(part.first()?)
    }

    /// Whether a part of this file lies after the tables and before the debug info.
    pub fn is_among_functions(&self, part: &[u8]) -> bool {
        let start = self.ranges[Section::FunctionBodies as usize].start;
        let end = self.ranges[Section::FunctionInfo as usize].end;
        self.offset_of(part).is_some_and(|offset| start <= offset && offset + part.len() <= end)
    }

    pub(super) fn function(&self, id: u32) -> Result<StoredFunction<'a>> {
        self.read_function(id)
            .ok_or_else(|| self.unreadable("function", id, Section::FunctionHeaders))
    }

    pub(super) fn instructions(&self, function: &StoredFunction<'a>) -> Instructions<'a> {
        Instructions::new(self.bytes, function.header[Field::Offset], function.code, self.target)
    }

    pub(super) fn string(&self, id: u32) -> Result<StoredString<'a>> {
        self.read_string(id).ok_or_else(|| self.unreadable("string", id, Section::SmallStrings))
    }

    /// One for each identifier, in order of ID.
    pub fn identifier_hashes(&self) -> impl Iterator<Item = u32> {
        words(self.section(Section::IdentifierHashes))
    }

    pub(super) fn regex(&self, id: u32) -> Result<&'a [u8]> {
        let regex = self.blob(Section::Regexes, Section::RegexStorage, id);
        regex.ok_or_else(|| self.unreadable("regex", id, Section::Regexes))
    }

    pub(super) fn bigint(&self, id: u32) -> Result<&'a [u8]> {
        let bigint = self.blob(Section::BigInts, Section::BigIntStorage, id);
        bigint.ok_or_else(|| self.unreadable("bigint", id, Section::BigInts))
    }

    pub fn function_sources(&self) -> impl Iterator<Item = FunctionSource> {
        let sources = records(self.section(Section::FunctionSources));
        sources.map(|[function, string]| FunctionSource { function, string })
    }

    pub fn common_js_modules(&self) -> impl Iterator<Item = CommonJsModule> {
        records(self.section(Section::CommonJsModules)).map(|[name, function]| {
            let name = if self.has_numbered_modules { None } else { Some(name) };
            CommonJsModule { name, function }
        })
    }

    /// The lists from which an instruction builds an array, or the keys and values of an object.
    pub(super) fn lists(&self, at: &Instruction) -> Result<SmallVec<[List; 2]>> {
        use Opcode::*;
        let family = self.target.family();
        let ([keys, count], values) = match at.opcode {
            NewArrayWithBuffer | NewArrayWithBufferLong => {
                let (offset, count) = (at.operand(3), at.operand(2));
                return Ok(smallvec![List { buffer: Section::LiteralValues, offset, count }]);
            }
            NewObjectWithBuffer | NewObjectWithBufferLong if family == Family::Classic => {
                ([at.operand(3), at.operand(2)], at.operand(4))
            }
            NewObjectWithBuffer | NewObjectWithBufferLong => {
                (self.shape(at.operand(1))?, at.operand(2))
            }
            NewObjectWithBufferAndParent | NewTypedObjectWithBuffer => {
                (self.shape(at.operand(2))?, at.operand(3))
            }
            _ => return Ok(SmallVec::new()),
        };
        Ok(smallvec![
            List { buffer: Section::ObjectKeys, offset: keys, count },
            List { buffer: Section::object_values(family), offset: values, count },
        ])
    }

    pub(super) fn literals(&self, list: List) -> Literals<'a> {
        Literals::new(self.section(list.buffer), list.offset, list.count, self.target.family())
    }

    /// The offset and the count of a shape's keys.
    pub fn shape(&self, index: u32) -> Result<[u32; 2]> {
        self.record(Section::Shapes, index)
            .ok_or_else(|| self.unreadable("shape", index, Section::Shapes))
    }

    /// The error for an entry that its table lacks, or that points to bytes which are not there.
    #[cold]
    fn unreadable(&self, what: &str, id: u32, table: Section) -> BytecodeError {
        match self.count(table) {
            count if id >= count => BytecodeError::out_of_bounds(what, id, count as usize),
            _ => BytecodeError::damaged(format!("{what} {id} runs past the end of its section")),
        }
    }

    /// Places the sections that the header counts, and returns where they end.
    fn place_tables(&mut self, count: impl Fn(Section) -> u32) -> Result<usize> {
        let family = self.target.family();
        let mut end = HEADER_SIZE;
        for section in Section::tables(family) {
            let start = end.next_multiple_of(ALIGNMENT);
            let table = span(self.bytes, start, count(section), section.entry_size(family));
            let table = table.ok_or_else(|| {
                BytecodeError::damaged(format!(
                    "its section of {} runs past its end",
                    section.name()
                ))
            })?;
            end = start + table.len();
            self.ranges[section as usize] = start..end;
        }
        Ok(end)
    }

    fn place_rest(&mut self, tables_end: usize, debug_info: usize) -> Result<()> {
        // Nothing records where the bodies end, other than that the first info starts there.
        let mut info = debug_info;
        for id in 0..self.count(Section::FunctionHeaders) {
            info = self.function(id)?.info_offset.map_or(info, |offset| info.min(offset as usize));
        }
        let footer = self.bytes.len() - HASH_SIZE;
        if ![tables_end, info, debug_info, footer].is_sorted() {
            return Err(BytecodeError::damaged("its sections are out of order"));
        }
        self.ranges[Section::Header as usize] = 0..HEADER_SIZE;
        self.ranges[Section::FunctionBodies as usize] = tables_end..info;
        self.ranges[Section::FunctionInfo as usize] = info..debug_info;
        self.ranges[Section::DebugInfo as usize] = debug_info..footer;
        self.ranges[Section::Footer as usize] = footer..self.bytes.len();
        Ok(())
    }

    fn read_kind_runs(&mut self) -> Result<()> {
        let (mut strings, mut identifiers) = (0_u32, 0_u32);
        for run in words(self.section(Section::StringKinds)) {
            let (count, is_identifier) = (run & !IDENTIFIER_RUN, run & IDENTIFIER_RUN != 0);
            strings = strings.saturating_add(count);
            identifiers = identifiers.saturating_add(if is_identifier { count } else { 0 });
            self.kind_runs.push(KindRun { end: strings, is_identifier });
        }
        let expected = (self.count(Section::SmallStrings), self.count(Section::IdentifierHashes));
        if (strings, identifiers) != expected {
            return Err(BytecodeError::damaged("its string kinds do not match its strings"));
        }
        Ok(())
    }

    fn entry(&self, section: Section, index: u32) -> Option<&'a [u8]> {
        self.section(section).chunks_exact(self.entry_size(section)).nth(index as usize)
    }

    fn record<const N: usize>(&self, section: Section, index: u32) -> Option<[u32; N]> {
        records(self.entry(section, index)?).next()
    }

    fn blob(&self, table: Section, storage: Section, id: u32) -> Option<&'a [u8]> {
        let [offset, length] = self.record(table, id)?;
        span(self.section(storage), offset as usize, length, 1)
    }

    fn read_string(&self, id: u32) -> Option<StoredString<'a>> {
        let [word] = self.record(Section::SmallStrings, id)?;
        let SmallString { is_utf16, offset, length } = SmallString::unpack(word);
        let [offset, length] = match length {
            SmallString::OVERFLOWED => self.record(Section::OverflowStrings, offset)?,
            _ => [offset, length],
        };
        let run = self.kind_runs.partition_point(|run| run.end <= id);
        let is_identifier = self.kind_runs.get(run)?.is_identifier;
        let entry = StringEntry { offset, length, is_utf16, is_identifier };
        Some(StoredString { entry, bytes: entry.bytes(self.section(Section::StringStorage))? })
    }

    fn read_function(&self, id: u32) -> Option<StoredFunction<'a>> {
        let entry = self.entry(Section::FunctionHeaders, id)?;
        let mut header = FunctionHeader::read_small(entry, self.target);
        let large_offset = header.large_offset(self.target);
        let has_info = self.target.family() == Family::Classic
            && header.has(flag::HAS_HANDLERS | flag::HAS_DEBUG_INFO);
        let info_offset = large_offset.or(has_info.then_some(header[Field::InfoOffset]));

        let (mut handlers, mut info): (&[u8], &[u8]) = (&[], &[]);
        let mut debug_offset = None;
        if let Some(offset) = info_offset {
            let mut rest = self.bytes.get(offset as usize..)?;
            if large_offset.is_some() {
                header = FunctionHeader::read_large(&mut rest, self.target)?;
            }
            let mut end = (self.bytes.len() - rest.len()).next_multiple_of(ALIGNMENT);
            if header.has(flag::HAS_HANDLERS) {
                let count = words(self.bytes.get(end..)?).next()?;
                handlers = span(self.bytes, end + 4, count, 3 * 4)?;
                end += 4 + handlers.len();
            }
            if header.has(flag::HAS_DEBUG_INFO) {
                debug_offset = words(self.bytes.get(end..)?).next();
                end += 4 * debug_info::offset_count(self.target);
            }
            info = self.bytes.get(offset as usize..end)?;
        }
        let code = span(self.bytes, header[Field::Offset] as usize, header[Field::Size], 1)?;
        let is_overflowed = large_offset.is_some();
        let debug_offset = debug_offset.filter(|&offset| offset != debug_info::NO_OFFSET);
        Some(StoredFunction {
            header,
            is_overflowed,
            code,
            handlers,
            info,
            info_offset,
            debug_offset,
        })
    }
}

impl StoredString<'_> {
    pub fn code_units(&self) -> impl Iterator<Item = u16> {
        let units = self.bytes.chunks_exact(if self.entry.is_utf16 { 2 } else { 1 });
        units.map(|unit| little_endian(unit) as u16)
    }
}

impl StoredFunction<'_> {
    /// The first whose range holds an address wins.
    pub fn handlers(&self) -> impl ExactSizeIterator<Item = Handler> {
        records(self.handlers).map(|[start, end, target]| Handler { start, end, target })
    }
}

/// Succeeds only if there is room for a header and a footer.
fn read_target(bytes: &[u8]) -> Result<Target> {
    let after_magic = bytes.strip_prefix(&MAGIC).ok_or(BytecodeError::NotBytecode)?;
    let expected = HEADER_SIZE + HASH_SIZE;
    match words(after_magic).next().map(|version| Target::from_version(version).ok_or(version)) {
        Some(Err(version)) => Err(BytecodeError::UnsupportedVersion(version)),
        Some(Ok(target)) if bytes.len() >= expected => Ok(target),
        _ => Err(BytecodeError::Truncated { actual: bytes.len(), expected }),
    }
}

fn check_integrity(bytes: &[u8], expected: usize) -> Result<()> {
    let actual = bytes.len();
    let (contents, hash) = bytes.split_at(actual - HASH_SIZE);
    if actual < expected {
        Err(BytecodeError::Truncated { actual, expected })
    } else if actual > expected {
        Err(BytecodeError::damaged(format!(
            "it has {actual} bytes, but its header says {expected}"
        )))
    } else if Sha1::digest(contents)[..] != *hash {
        Err(BytecodeError::damaged("its SHA-1 hash does not match its contents"))
    } else {
        Ok(())
    }
}
