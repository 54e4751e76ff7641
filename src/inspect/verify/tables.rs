//! Checks the tables that the VM reads when it loads a file.

use super::{Result, require};
use crate::hbc::{Contents, Section};
use crate::strings::{identifier_hash, wtf8};

pub fn check(contents: &Contents) -> Result<()> {
    check_strings(contents)?;
    check_modules(contents)?;
    let file = &contents.file;
    require!(
        file.function_sources().is_sorted_by_key(|source| source.function),
        "the function sources are out of order"
    );
    // The VM makes a hash table for each at once.
    let switches = file.string_switch_count;
    require!(
        switches as usize <= file.bytes.len(),
        "it is too small for its {switches} switches on strings"
    );
    Ok(())
}

fn check_strings(contents: &Contents) -> Result<()> {
    let mut hashes = contents.file.identifier_hashes();
    for (id, string) in contents.strings.iter().enumerate() {
        let entry = string.entry;
        if entry.is_utf16 {
            require!(entry.offset.is_multiple_of(2), "string {id} is UTF-16 at an odd offset");
        } else {
            require!(string.bytes.is_ascii(), "string {id} is not ASCII, as its entry says");
        }
        if entry.is_identifier {
            let hash = identifier_hash(&wtf8::from_code_units(string.code_units()));
            require!(hashes.next() == Some(hash), "identifier {id} has the wrong hash");
        }
    }
    Ok(())
}

/// Only `hermesc -commonjs` writes any.
fn check_modules(contents: &Contents) -> Result<()> {
    let file = &contents.file;
    for (index, module) in file.common_js_modules().enumerate() {
        let has_function = module.function < file.count(Section::FunctionHeaders);
        let has_name = module.name.is_none_or(|id| id < file.count(Section::SmallStrings));
        require!(has_function && has_name, "CommonJS module {index} is out of bounds");
    }
    Ok(())
}
