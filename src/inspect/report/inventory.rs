//! A bytecode file in; the size and the contents of each of its functions and strings out.

use super::{digest::Digests, ledger::Ledger};
use crate::{
    BytecodeError,
    backend::matching::{Sketch, reachable},
    hbc::{Contents, Field, Section},
};

/// What a bytecode file holds, whether minihbc or `hermesc` wrote it.
///
/// ```
/// use minihbc::{Inventory, Options};
///
/// let old = minihbc::compile(b"print('one')", &Options::default())?.bytecode;
/// let new = minihbc::compile(b"print('two')", &Options::default())?.bytecode;
/// let (old, new) = (Inventory::read(&old)?, Inventory::read(&new)?);
/// assert!(old.diff(&new).to_string().contains("+ \"two\""));
/// assert!(new.sizes(10, None)?.to_string().contains("function bodies"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Inventory<'a> {
    pub(super) contents: Contents<'a>,
    /// By ID. An update build keeps strings that are not.
    pub(super) is_string_used: Vec<bool>,
    /// By ID.
    pub(super) functions: Vec<FunctionFacts>,
    pub(super) sketches: Vec<Sketch>,
    /// They add up to the file.
    pub(super) sections: Vec<SectionSize>,
}

pub(super) struct FunctionFacts {
    pub name: u32,
    pub digest: u64,
    /// With its headers, jump tables and exception table.
    pub bytes: usize,
    /// Those, and its strings and literals, without what an earlier function has too.
    pub share: usize,
    /// An update build fills gaps with functions that are not.
    pub is_used: bool,
}

#[derive(Clone, Copy)]
pub(super) struct SectionSize {
    pub name: &'static str,
    pub bytes: usize,
}

impl<'a> Inventory<'a> {
    /// Reads and checks a whole file.
    pub fn read(bytes: &'a [u8]) -> Result<Self, BytecodeError> {
        let contents = Contents::read(bytes)?;
        let digests = Digests::new(&contents);
        let mut ledger = Ledger::new(&contents);
        let header_bytes = contents.file.entry_size(Section::FunctionHeaders);
        let mut functions = Vec::with_capacity(contents.functions.len());
        for ((id, function), digest) in (0..).zip(&contents.functions).zip(digests.functions()) {
            functions.push(FunctionFacts {
                name: function.header[Field::Name],
                digest,
                bytes: header_bytes + function.info.len() + contents.body(id).bytes,
                share: ledger.count_function(id),
                is_used: false,
            });
        }
        for source in contents.file.function_sources() {
            ledger.count_string(source.string);
        }
        let sketches = Sketch::of_file(&contents, |id| digests.strings[id as usize]);
        for id in reachable(&sketches) {
            functions[id as usize].is_used = true;
        }
        let sections = section_sizes(&contents, &ledger);
        let is_string_used = ledger.is_string_used;
        Ok(Self { contents, is_string_used, functions, sketches, sections })
    }

    pub(super) fn text(&self, string: u32) -> String {
        let units: Vec<_> = self.contents.strings[string as usize].code_units().collect();
        String::from_utf16_lossy(&units)
    }
}

/// In an update build, bodies and info mingle and have gaps, so the ledger says how large they are.
fn section_sizes(contents: &Contents, ledger: &Ledger) -> Vec<SectionSize> {
    let sizes = contents.file.sections().map(|(section, range)| {
        let bytes = match section {
            Section::FunctionBodies => ledger.body_bytes,
            Section::FunctionInfo => ledger.info_bytes,
            _ => range.len(),
        };
        SectionSize { name: section.name(), bytes }
    });
    let mut sections: Vec<_> = sizes.collect();
    let total = sections.iter().map(|section| section.bytes).sum();
    let bytes = contents.file.bytes.len().saturating_sub(total);
    sections.push(SectionSize { name: "padding", bytes });
    sections
}
