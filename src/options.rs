//! What goes into [`compile`](crate::compile), and what comes out.

use std::{num::NonZeroUsize, time::Duration};

use crate::{Diagnostic, Target};

/// How to compile. Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub target: Target,
    /// Worker threads; `None` uses every core. The bytes do not depend on it.
    pub jobs: Option<NonZeroUsize>,
    /// Run the optimisation passes.
    pub optimize: bool,
    pub locations: Locations,
    /// A source map of the input, as JSON. Locations are reported through it.
    pub input_source_map: Option<String>,
    /// An earlier bytecode file whose layout to keep, so that a patch from it is small.
    /// It must be of the same target. It never changes what the script does.
    pub base: Option<Vec<u8>>,
    /// Called with the name of each stage as it starts.
    pub on_stage: Option<fn(&'static str)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            target: Target::default(),
            jobs: None,
            optimize: true,
            locations: Locations::default(),
            input_source_map: None,
            base: None,
            on_stage: None,
        }
    }
}

/// Where the lines and columns for stack traces go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Locations {
    /// Into the bytecode file, as debug info.
    #[default]
    Embedded,
    /// Into [`Output::source_map`], which leaves the file smaller.
    SourceMap,
    /// Nowhere.
    Omitted,
}

/// A compiled script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The `.hbc` file.
    pub bytecode: Vec<u8>,
    /// JSON, present with [`Locations::SourceMap`].
    pub source_map: Option<String>,
    /// The bytes that a build on [`Options::base`] spends only on holding the rest in place.
    /// A fresh build has none.
    pub dead_bytes: usize,
    pub warnings: Vec<Diagnostic>,
    /// Each stage's name and wall time, in order.
    pub timings: Vec<(&'static str, Duration)>,
}
