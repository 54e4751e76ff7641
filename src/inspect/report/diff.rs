//! Two inventories in; what the second has gained, lost and changed out.
//! It compares contents, so a new layout alone shows only in the sections.

use std::{cmp::Reverse, fmt};

use indexmap::IndexMap;
use serde::Serialize;

use super::{Inventory, text};
use crate::backend::matching::match_functions;

/// The rows that `Display` shows of each list.
const SHOWN: usize = 20;

/// How two files differ. `Display` is for people, and `Serialize` gives the JSON of
/// `minihbc diff --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Diff {
    version: Pair<u32>,
    bytes: Pair<usize>,
    sections: Vec<SectionChange>,
    strings: Changes<String, String>,
    functions: Changes<Function, Pair<Function>>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
struct Pair<T> {
    old: T,
    new: T,
}

#[derive(Clone, Debug, Serialize)]
struct SectionChange {
    name: &'static str,
    bytes: Pair<usize>,
}

#[derive(Clone, Debug, Serialize)]
struct Changes<T, Changed> {
    added: Vec<T>,
    removed: Vec<T>,
    changed: Vec<Changed>,
}

#[derive(Clone, Debug, Serialize)]
struct Function {
    id: u32,
    name: String,
    bytes: usize,
}

impl Inventory<'_> {
    /// What changed from this file to `new`.
    pub fn diff(&self, new: &Inventory) -> Diff {
        let mut sections = IndexMap::<_, Pair<usize>>::new();
        for section in &self.sections {
            sections.entry(section.name).or_default().old = section.bytes;
        }
        for section in &new.sections {
            sections.entry(section.name).or_default().new = section.bytes;
        }
        let (old_file, new_file) = (&self.contents.file, &new.contents.file);
        let section = |(name, bytes)| SectionChange { name, bytes };
        Diff {
            version: Pair { old: old_file.target.version(), new: new_file.target.version() },
            bytes: Pair { old: old_file.bytes.len(), new: new_file.bytes.len() },
            sections: sections.into_iter().map(section).collect(),
            strings: string_changes(&self.used_strings(), &new.used_strings()),
            functions: function_changes(self, new),
        }
    }

    /// Each text, with whether it is an identifier.
    fn used_strings(&self) -> IndexMap<Vec<u16>, bool> {
        let mut texts = IndexMap::new();
        for (string, &is_used) in self.contents.strings.iter().zip(&self.is_string_used) {
            if is_used {
                let text = string.code_units().collect();
                *texts.entry(text).or_default() |= string.entry.is_identifier;
            }
        }
        texts
    }

    fn function(&self, id: u32) -> Function {
        let facts = &self.functions[id as usize];
        Function { id, name: self.text(facts.name), bytes: facts.bytes }
    }

    /// Those in use that have no partner, largest first.
    fn unpaired(&self, is_paired: impl IntoIterator<Item = bool>) -> Vec<Function> {
        let all = (0..).zip(&self.functions).zip(is_paired);
        let unpaired = all.filter(|((_, facts), is_paired)| facts.is_used && !is_paired);
        let mut functions: Vec<_> = unpaired.map(|((id, _), _)| self.function(id)).collect();
        functions.sort_by_key(|function| Reverse(function.bytes));
        functions
    }
}

/// A string has changed if it has become an identifier, or has ceased to be one.
fn string_changes(
    old: &IndexMap<Vec<u16>, bool>,
    new: &IndexMap<Vec<u16>, bool>,
) -> Changes<String, String> {
    let only_in = |one: &IndexMap<Vec<u16>, bool>, other: &IndexMap<Vec<u16>, bool>| {
        let texts = one.keys().filter(|&text| !other.contains_key(text));
        texts.map(|text| String::from_utf16_lossy(text)).collect()
    };
    let changed = new.iter().filter(|&(text, kind)| old.get(text).is_some_and(|old| old != kind));
    Changes {
        added: only_in(new, old),
        removed: only_in(old, new),
        changed: changed.map(|(text, _)| String::from_utf16_lossy(text)).collect(),
    }
}

fn function_changes(old: &Inventory, new: &Inventory) -> Changes<Function, Pair<Function>> {
    let partners = match_functions(&old.sketches, &new.sketches);
    let (mut is_paired, mut changed) = (vec![false; old.functions.len()], Vec::new());
    for (id, &partner) in (0..).zip(&partners) {
        let Some(partner) = partner else { continue };
        is_paired[partner as usize] = true;
        if old.functions[partner as usize].digest != new.functions[id as usize].digest {
            changed.push(Pair { old: old.function(partner), new: new.function(id) });
        }
    }
    changed.sort_by_key(|pair| Reverse(pair.old.bytes.abs_diff(pair.new.bytes)));
    let added = new.unpaired(partners.iter().map(Option::is_some));
    Changes { added, removed: old.unpaired(is_paired), changed }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.version.old != self.version.new {
            writeln!(f, "HBC {} -> HBC {}\n", self.version.old, self.version.new)?;
        }
        writeln!(f, "{:>10} {:>10} {:>9}", "old", "new", "change")?;
        let sections = self.sections.iter().filter(|it| it.bytes.old != it.bytes.new);
        for (name, bytes) in sections.map(|it| (it.name, it.bytes)).chain([("total", self.bytes)]) {
            writeln!(f, "{:10} {:10} {:+9}  {name}", bytes.old, bytes.new, bytes.growth())?;
        }

        let string = |text: &String| text::quoted(text);
        self.strings.write(f, "strings", string, |it| format!("{} (kind)", string(it)))?;
        let function =
            |it: &Function| format!("{}, {} bytes", text::function(it.id, &it.name), it.bytes);
        self.functions.write(f, "functions", function, |Pair { old, new }| {
            let growth = Pair { old: old.bytes, new: new.bytes }.growth();
            let was = if old.id == new.id { String::new() } else { format!(", was f{}", old.id) };
            format!("{} ({growth:+}){was}", function(new))
        })
    }
}

impl Pair<usize> {
    fn growth(self) -> i64 {
        self.new as i64 - self.old as i64
    }
}

impl<T, Changed> Changes<T, Changed> {
    fn write(
        &self,
        f: &mut fmt::Formatter,
        title: &str,
        spell: impl Fn(&T) -> String,
        spell_changed: impl Fn(&Changed) -> String,
    ) -> fmt::Result {
        let (added, removed, changed) = (self.added.len(), self.removed.len(), self.changed.len());
        writeln!(f, "\n{title}: {added} added, {removed} removed, {changed} changed")?;
        write_rows(f, '+', self.added.iter().map(&spell))?;
        write_rows(f, '-', self.removed.iter().map(&spell))?;
        write_rows(f, '~', self.changed.iter().map(spell_changed))
    }
}

fn write_rows(
    f: &mut fmt::Formatter,
    sign: char,
    mut rows: impl ExactSizeIterator<Item = String>,
) -> fmt::Result {
    for row in rows.by_ref().take(SHOWN) {
        writeln!(f, "  {sign} {row}")?;
    }
    match rows.len() {
        0 => Ok(()),
        more => writeln!(f, "  {sign} and {more} more"),
    }
}
