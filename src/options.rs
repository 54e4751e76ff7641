//! What goes into [`compile`](crate::compile), and what comes out.

use std::{num::NonZeroUsize, time::Duration};

use crate::{Diagnostic, Target};

/// How to compile. Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The bytecode version, which must be that of the VM.
    pub target: Target,
    /// Worker threads; `None` uses every core. The bytes do not depend on it.
    pub jobs: Option<NonZeroUsize>,
    /// Run the optimisation passes.
    pub optimize: bool,
    /// With [`optimize`](Self::optimize), put a function's code in the place of a call to it.
    /// Without, every call has its own frame in a stack trace.
    pub inline: bool,
    /// Compile the script as if it began with `"use strict"`.
    pub strict: bool,
    /// Throw when a `let`, `const` or `class` is used before its declaration, as the standard
    /// asks. Without, it is `undefined` until then, as under `hermesc`.
    pub dead_zone_checks: bool,
    /// Whether built-ins such as `Math.floor` are called directly, on the promise that nothing
    /// replaces them. The VM then freezes them. `None` leaves it to a `"use static builtin"`
    /// directive.
    pub static_builtins: Option<bool>,
    /// Leave the names of functions out of the file.
    pub strip_function_names: bool,
    /// Let a debugger or a time limit interrupt every function and loop.
    pub async_break_checks: bool,
    /// What stack traces call the script, unless it has a `sourceURL` comment. Only the part
    /// after the last `/` or `\` is stored. `None` is `bundle.js`.
    pub source_name: Option<String>,
    /// Where the lines and columns for stack traces go.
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
            inline: true,
            strict: false,
            dead_zone_checks: true,
            static_builtins: None,
            strip_function_names: false,
            async_break_checks: false,
            source_name: None,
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
    /// In source order. Each says its kind in [`Diagnostic::warning`].
    pub warnings: Vec<Diagnostic>,
    /// Each stage's name and wall time, in order.
    pub timings: Vec<(&'static str, Duration)>,
}
