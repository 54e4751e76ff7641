//! A script in; a record of what each stage did with its strings out.
//! It comes from one run of the real pipeline, and from the bytes that the run wrote.

use std::fmt;

use indexmap::IndexSet;

use super::catalog::{Catalog, Row};
use super::ir_lines::{self, Role};
use super::lines::Listing;
use super::origins::{self, Origins};
use super::source_lines::{self, Span};
use super::{code_lines, page, spellings, terminal};
use crate::hbc::Contents;
use crate::locations::LineIndex;
use crate::pipeline::{Snapshot, compile_and_inspect};
use crate::{Error, Locations, Options, Output, Target};

/// A program within both of these is kept line by line. A larger one is summarised.
const MAX_COMPLETE_SOURCE_BYTES: usize = 64 << 10;
const MAX_COMPLETE_INSTRUCTIONS: usize = 5000;

/// What the compiler did with the strings of a script, to be shown as text or as a page.
/// The text, the page and its JSON are for people, and their layout may change.
///
/// ```
/// use minihbc::{Explanation, Target};
///
/// let explanation = Explanation::new(b"print(Math.PI)", Target::Hbc96)?;
/// assert!(explanation.stages().contains("GetByIdShort"));
/// assert!(explanation.follow("PI").is_some_and(|story| story.contains("Predefined")));
/// assert!(explanation.html("pi.js", None).starts_with("<!doctype html>"));
/// # Ok::<(), minihbc::Error>(())
/// ```
pub struct Explanation {
    pub(super) frozen: Frozen,
    pub(super) catalog: Catalog,
    pub(super) code: Listing,
    pub(super) is_release: bool,
    output: Output,
}

/// What is known when the table is frozen, and cannot be read back from the file.
pub struct Frozen {
    pub source: Listing,
    pub spans: Vec<Span>,
    pub ir: Listing,
    /// By function ID.
    pub origins: Vec<Origins>,
    /// The IDs, in the order that the accumulator first saw their strings.
    pub arrivals: IndexSet<u32>,
    /// By ID, as are the bids.
    pub roles: Vec<Vec<Role>>,
    pub bids: Vec<Bid>,
}

/// The bytes that a string would save with an ID in each tier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bid {
    pub short: u32,
    pub regular: u32,
}

impl Explanation {
    /// Compiles a script as a release build does: optimised, with its locations in a source map.
    pub fn new(source: &[u8], target: Target) -> Result<Self, Error> {
        let options = Options { target, locations: Locations::SourceMap, ..Options::default() };
        Self::with_options(source, &options)
    }

    /// Compiles a script as [`compile`](crate::compile) does, but never on an [`Options::base`].
    pub fn with_options(source: &[u8], options: &Options) -> Result<Self, Error> {
        let options = Options { base: None, ..options.clone() };
        let mut frozen = None;
        let output =
            compile_and_inspect(source, &options, |it| frozen = Some(Frozen::new(&it, &options)))?;
        let frozen = frozen.ok_or_else(|| Error::Internal("the table was never frozen".into()))?;
        let contents =
            Contents::read(&output.bytecode).map_err(|error| Error::Internal(error.to_string()))?;
        let catalog = Catalog::new(&contents);
        let code = code_lines::listing(&contents, &catalog, &frozen.origins, frozen.ir.is_complete);
        let is_release = options.optimize && options.locations == Locations::SourceMap;
        Ok(Self { frozen, catalog, code, is_release, output })
    }

    /// The file that is explained, with its warnings.
    pub fn output(&self) -> &Output {
        &self.output
    }

    /// Walks through the stages, from the source to the file, as text for a terminal.
    pub fn stages(&self) -> String {
        terminal::stages(self)
    }

    /// Follows one string through the stages, and says why it got its ID and its opcodes.
    /// `None` means that the table has no such string.
    pub fn follow(&self, string: &str) -> Option<String> {
        self.row(string).map(|row| terminal::follow(self, row))
    }

    /// A web page that needs no other file and no network. It opens with `selected` lit up,
    /// if the table has that string.
    pub fn html(&self, title: &str, selected: Option<&str>) -> String {
        page::html(self, title, selected.and_then(|string| self.row(string)))
    }

    /// What that page is drawn from, for a page that shows the source in an editor of its own.
    pub fn json(&self) -> String {
        page::json(self)
    }

    fn row(&self, string: &str) -> Option<&Row> {
        self.catalog.rows.iter().find(|row| row.text == string.as_bytes())
    }

    pub(super) fn bid(&self, row: &Row) -> Bid {
        self.frozen.bids[row.id as usize]
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Explanation").field("target", &self.catalog.target).finish_non_exhaustive()
    }
}

impl Frozen {
    fn new(snapshot: &Snapshot, options: &Options) -> Self {
        let instructions: usize = snapshot.functions.iter().map(|it| it.code.len()).sum();
        let is_small = snapshot.text.len() <= MAX_COMPLETE_SOURCE_BYTES
            && instructions <= MAX_COMPLETE_INSTRUCTIONS;
        let (uses, entries) = (ir_lines::uses(snapshot), snapshot.table.entries());
        let spellings = spellings::find(snapshot, &uses);
        let (text, index) = (snapshot.text, LineIndex::new(snapshot.text));
        let origins = origins::find(snapshot, &index);
        Self {
            source: source_lines::listing(text, &index, &spellings, entries.len(), is_small),
            spans: source_lines::spans(&index, &spellings, entries.len(), is_small),
            ir: ir_lines::listing(snapshot, &uses, &origins, is_small),
            origins,
            arrivals: uses.iter().map(|it| it.id).collect(),
            roles: ir_lines::roles(snapshot, &uses, options),
            bids: entries
                .map(|it| Bid { short: it.saved_if_short, regular: it.saved_if_regular })
                .collect(),
        }
    }
}
