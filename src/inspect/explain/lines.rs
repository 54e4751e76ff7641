//! The lines of one stage, with each string in them marked by its ID.
//! A small program keeps every line. A large one keeps only the first few uses of each string.

use serde::Serialize;

use super::origins::Origin;
use crate::strings::{StringId, Tier};

/// Text that is already escaped.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Part {
    Plain(String),
    Marked(String, u32),
}

impl Part {
    pub fn text(&self) -> &str {
        let (Self::Plain(text) | Self::Marked(text, _)) = self;
        text
    }

    pub fn id(&self) -> Option<u32> {
        if let Self::Marked(_, id) = self { Some(*id) } else { None }
    }
}

pub fn plain(text: impl Into<String>) -> Part {
    Part::Plain(text.into())
}

pub struct Line {
    /// A line of the source, or a function and an address in it.
    pub place: String,
    pub parts: Vec<Part>,
    /// Goes in a column of its own.
    pub note: Vec<Part>,
    pub origin: Origin,
}

impl Line {
    pub fn ids(&self) -> impl Iterator<Item = u32> {
        self.parts.iter().filter_map(Part::id)
    }
}

pub struct Listing {
    pub lines: Vec<Line>,
    pub is_complete: bool,
    /// By ID, how many lines there are.
    samples: Vec<u8>,
}

impl Listing {
    pub fn new(string_count: usize, is_complete: bool) -> Self {
        Self { lines: Vec::new(), is_complete, samples: vec![0; string_count] }
    }

    /// Offers a line that has these strings. It is made only if it is kept.
    pub fn offer(&mut self, ids: impl IntoIterator<Item = u32>, make: impl FnOnce() -> Line) {
        if self.is_complete
            || ids.into_iter().any(|id| self.samples[id as usize] < most_samples(id))
        {
            let line = make();
            for id in line.ids() {
                self.samples[id as usize] = self.samples[id as usize].saturating_add(1);
            }
            self.lines.push(line);
        }
    }

    pub fn lines_with(&self, id: u32) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.ids().any(|marked| marked == id))
    }
}

/// The lines that a summary keeps for a string. The short ones are few, and get the most looks.
pub fn most_samples(id: u32) -> u8 {
    match Tier::of(StringId(id)) {
        Tier::Short => 10,
        Tier::Regular => 3,
        Tier::Long => 1,
    }
}
