//! An inventory in, and maybe the file's source map; its bytes by package, file and function out.
//! `page/view.js` draws them, on a page of their own and in the playground.

use indexmap::IndexSet;
use serde::{Serialize, Serializer};

use super::{Inventory, SourceMapError, groups, text};
use crate::backend::matching::{Sketch, match_functions};
use crate::hbc::Section;
use crate::inspect::web::{self, Page};

const PAGE: Page = Page {
    template: include_str!("page/page.html"),
    styles: &[include_str!("page/view.css"), include_str!("page/page.css")],
    scripts: &[
        include_str!("page/tree.js"),
        include_str!("page/squarify.js"),
        include_str!("page/view.js"),
        include_str!("page/page.js"),
    ],
};

/// The code units shown of a function's name.
const NAME_UNITS: usize = 120;

/// The sections that no function pays for.
const UNSHARED: [Section; 10] = {
    use Section::*;
    [
        Header,
        StringKinds,
        OverflowStrings,
        Shapes,
        BigInts,
        Regexes,
        CommonJsModules,
        FunctionSources,
        DebugInfo,
        Footer,
    ]
};

/// Every byte of a file, counted once, to be drawn as nested rectangles.
///
/// ```
/// let file = minihbc::compile(b"function greet() {}", &Default::default())?.bytecode;
/// let treemap = minihbc::Inventory::read(&file)?.treemap(None)?;
/// assert!(treemap.html("app.hbc").contains("greet"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Treemap {
    version: u32,
    old_version: Option<u32>,
    has_sources: bool,
    /// The names on the way down to a leaf: its package and its file, if they are known.
    groups: IndexSet<Vec<String>>,
    /// First the functions, by ID.
    leaves: Vec<Leaf>,
    sketches: Vec<Sketch>,
}

#[derive(Clone, Debug)]
struct Leaf {
    group: usize,
    name: String,
    function: Option<u32>,
    bytes: usize,
    old_bytes: usize,
}

/// An array and not an object, since a bundle has tens of thousands.
impl Serialize for Leaf {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.group, &self.name, self.function, self.bytes, self.old_bytes).serialize(serializer)
    }
}

/// `TreemapData` in `page/tree.js`.
#[derive(Serialize)]
struct Data<'a> {
    title: String,
    version: u32,
    old_version: Option<u32>,
    has_sources: bool,
    groups: Vec<&'a Vec<String>>,
    leaves: &'a [Leaf],
}

impl Inventory<'_> {
    /// With the file's source map, best composed with Metro's, functions are grouped by package and
    /// source file. Without, they are grouped by the outermost function, which is Metro's module.
    pub fn treemap(&self, source_map: Option<&str>) -> Result<Treemap, SourceMapError> {
        let names: Vec<_> = self.functions.iter().map(|it| self.short_name(it.name)).collect();
        let paths = match source_map {
            Some(json) => groups::by_source(&self.sources(json)?),
            None => groups::by_nesting(self, &names),
        };
        let mut treemap = Treemap {
            version: self.contents.file.target.version(),
            old_version: None,
            has_sources: source_map.is_some(),
            groups: IndexSet::new(),
            leaves: Vec::new(),
            sketches: self.sketches.clone(),
        };
        for (id, (path, name)) in paths.into_iter().zip(names).enumerate() {
            treemap.add(path, name, Some(id as u32), self.functions[id].share);
        }
        let shares: usize = self.functions.iter().map(|function| function.share).sum();
        let mut rest = self.contents.file.bytes.len().saturating_sub(shares);
        for section in &self.sections {
            if UNSHARED.iter().any(|unshared| unshared.name() == section.name) {
                treemap.add(vec![groups::TABLES.into()], section.name.into(), None, section.bytes);
                rest = rest.saturating_sub(section.bytes);
            }
        }
        treemap.add(vec![groups::TABLES.into()], "padding and unused".into(), None, rest);
        Ok(treemap)
    }

    fn short_name(&self, string: u32) -> String {
        let units = self.contents.strings[string as usize].code_units().take(NAME_UNITS);
        text::path(&String::from_utf16_lossy(&units.collect::<Vec<_>>()))
    }
}

impl Treemap {
    /// The same, with what each part took in an earlier file, so that it shows what grew.
    pub fn since(mut self, old: &Treemap) -> Self {
        self.old_version = Some(old.version);
        let have_sources = self.has_sources && old.has_sources;
        let mut is_paired = vec![false; old.leaves.len()];
        let mut partners = match_functions(&old.sketches, &self.sketches).into_iter();
        for leaf in &mut self.leaves {
            let partner = match partners.next() {
                Some(partner) => partner.map(|id| id as usize),
                None => old.leaves.iter().rposition(|it| it.name == leaf.name),
            };
            let Some(partner) = partner else { continue };
            // Across files a pair is a weak guess, unless it looks as if the file was renamed.
            let (from, to) = (&old.groups[old.leaves[partner].group], &self.groups[leaf.group]);
            let is_renamed = from.first() == to.first() && old.leaves[partner].bytes == leaf.bytes;
            if from == to || is_renamed || (leaf.function.is_some() && !have_sources) {
                leaf.old_bytes = old.leaves[partner].bytes;
                is_paired[partner] = true;
            }
        }
        for (leaf, _) in old.leaves.iter().zip(is_paired).filter(|(_, is_paired)| !is_paired) {
            let has_place = have_sources || leaf.function.is_none();
            let path =
                if has_place { old.groups[leaf.group].clone() } else { vec![groups::GONE.into()] };
            let (group, _) = self.groups.insert_full(path);
            self.leaves.push(Leaf { group, bytes: 0, old_bytes: leaf.bytes, ..leaf.clone() });
        }
        self
    }

    /// A web page that needs no other file and no network.
    pub fn html(&self, title: &str) -> String {
        PAGE.html(&self.data(title))
    }

    /// What that page is drawn from. Its layout may change.
    pub fn json(&self, title: &str) -> String {
        web::json(&self.data(title))
    }

    fn data(&self, title: &str) -> Data<'_> {
        Data {
            title: text::path(title),
            version: self.version,
            old_version: self.old_version,
            has_sources: self.has_sources,
            groups: self.groups.iter().collect(),
            leaves: &self.leaves,
        }
    }

    fn add(&mut self, path: Vec<String>, name: String, function: Option<u32>, bytes: usize) {
        let (group, _) = self.groups.insert_full(path);
        self.leaves.push(Leaf { group, name, function, bytes, old_bytes: 0 });
    }
}
