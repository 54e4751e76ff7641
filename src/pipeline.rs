//! Runs the stages in order, from source bytes to a bytecode file.

use std::time::{Duration, Instant};

use rayon::prelude::*;
use sha1::{Digest, Sha1};

use crate::{
    Error, Locations, Options, Output,
    codegen::{self, Pools, Tables},
    error::Problem,
    frontend::Frontend,
    hbc::{self, DebugInfo, FormatError, Locator, Module, StringSection},
    ir::Function,
    link::link,
    strings::{Interner, StringLiteralTable, TableError, UniquingStringLiteralAccumulator},
    syntax,
};

/// Compiles a script to a Hermes bytecode file.
///
/// ```
/// use minihbc::{Options, Target};
///
/// let mut options = Options::default();
/// options.target = Target::Hbc96;
/// let output = minihbc::compile(b"print(Math.PI)", &options)?;
/// assert!(minihbc::disassemble(&output.bytecode)?.contains("GetByIdShort"));
///
/// let Err(minihbc::Error::Source(error)) = minihbc::compile(b"let a;\nlet a;", &options) else {
///     panic!("a redeclaration is refused");
/// };
/// assert_eq!((error.line, error.column), (2, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compile(source: &[u8], options: &Options) -> Result<Output, Error> {
    compile_and_inspect(source, options, |_| {})
}

/// The compiler's state once the string table is frozen.
pub struct Snapshot<'a> {
    pub text: &'a str,
    pub interner: &'a Interner,
    /// In the order of their IDs, with their registers allocated.
    pub functions: &'a [Function],
    pub table: &'a StringLiteralTable,
}

/// The same as [`compile`], for the views that show what it does.
pub fn compile_and_inspect(
    source: &[u8],
    options: &Options,
    inspect: impl FnOnce(Snapshot) + Send,
) -> Result<Output, Error> {
    let text = syntax::decode(source).map_err(Error::Source)?;
    on_worker_threads(options, || compile_text(&text, options, inspect))
}

fn on_worker_threads<T: Send>(
    options: &Options,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let Some(jobs) = options.jobs else { return rayon::scope(|_| work()) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.get()).build();
    pool.map_err(|error| Error::Internal(format!("cannot start {jobs} threads: {error}")))?
        .install(work)
}

fn compile_text(
    text: &str,
    options: &Options,
    inspect: impl FnOnce(Snapshot),
) -> Result<Output, Error> {
    let mut stages = Stages { options, timings: Vec::new() };
    let interner = Interner::default();
    let frontend = Frontend { options, interner: &interner };
    let locate = |problem: Problem| Error::Source(problem.locate(text));

    let mut fragments =
        stages.run("parse, lower, optimise", || frontend.script(text)).map_err(locate)?;
    let warnings =
        fragments.iter_mut().flat_map(|fragment| std::mem::take(&mut fragment.warnings)).collect();
    let (functions, (source_hash, locator)) = stages.run("link", || {
        rayon::join(
            || link(fragments, frontend),
            || (Sha1::digest(text).into(), locator(text, options)),
        )
    });
    let (functions, locator) = (functions.map_err(locate)?, locator?);
    let table = stages.run("number strings", || string_table(&functions, &interner, options));
    inspect(Snapshot { text, interner: &interner, functions: &functions, table: &table });
    let module = stages.run("encode, pack strings", || {
        let (strings, encoded) =
            rayon::join(|| string_section(&table), || encode(functions, &table, options));
        encoded.map(|module| Module { source_hash, strings, ..module })
    })?;
    let (bytecode, source_map) = stages.run("write", || {
        write(module, locator.as_ref(), options.locations == Locations::SourceMap)
    });
    Ok(Output {
        bytecode: bytecode?,
        source_map,
        warnings: Problem::locate_all(warnings, text),
        timings: stages.timings,
    })
}

struct Stages<'a> {
    options: &'a Options,
    timings: Vec<(&'static str, Duration)>,
}

impl Stages<'_> {
    fn run<T>(&mut self, name: &'static str, stage: impl FnOnce() -> T) -> T {
        self.options.on_stage.inspect(|report| report(name));
        let start = Instant::now();
        let result = stage();
        self.timings.push((name, start.elapsed()));
        result
    }
}

fn locator(text: &str, options: &Options) -> Result<Option<Locator>, Error> {
    let is_needed = options.locations != Locations::Omitted;
    is_needed
        .then(|| Locator::new(text, options.input_source_map.as_deref()))
        .transpose()
        .map_err(Error::InputSourceMap)
}

/// Counts every use of every string, and freezes the result.
fn string_table(
    functions: &[Function],
    interner: &Interner,
    options: &Options,
) -> StringLiteralTable {
    let has_debug_info = options.locations == Locations::Embedded;
    let mut accumulator = UniquingStringLiteralAccumulator::default();
    for function in functions {
        function.for_each_string(|operand| {
            accumulator.add(
                operand.string,
                codegen::string_use(operand.site, function, options.target, has_debug_info),
            );
        });
    }
    accumulator.freeze(interner)
}

fn string_section(table: &StringLiteralTable) -> StringSection {
    let storage = table.pack();
    let entries = table.entries().zip(storage.spans).map(|(entry, span)| hbc::StringEntry {
        offset: span.offset,
        length: span.length,
        is_utf16: span.is_utf16,
        is_identifier: entry.kind.is_identifier(),
    });
    let identifiers = table.entries().filter(|entry| entry.kind.is_identifier());
    StringSection {
        entries: entries.collect(),
        identifier_hashes: identifiers.map(|it| it.hash()).collect(),
        storage: storage.bytes,
    }
}

/// A module that lacks only its string section and its source hash.
fn encode(
    functions: Vec<Function>,
    strings: &StringLiteralTable,
    options: &Options,
) -> Result<Module, Error> {
    let target = options.target;
    let sources =
        (0..).zip(&functions).filter_map(|(id, function)| Some((id, function.signature.source?)));
    let function_sources = sources
        .map(|(id, source)| Ok((id, strings.string_id(source)?.0)))
        .collect::<Result<_, Error>>()?;
    let mut pools = Pools::new(target);
    let places = functions
        .iter()
        .map(|function| pools.add(function, strings))
        .collect::<Result<Vec<_>, _>>()?;
    let tables =
        Tables { target, strings, records_locations: options.locations != Locations::Omitted };
    let encoded = functions
        .into_par_iter()
        .zip(places)
        .map(|(function, places)| codegen::encode(&function, &places, tables));
    let Pools { literals, regexes, bigints, .. } = pools;
    Ok(Module {
        target,
        source_hash: Default::default(),
        functions: encoded.collect::<Result<_, _>>()?,
        strings: StringSection::default(),
        literals,
        regexes,
        bigints,
        function_sources,
        debug_info: None,
    })
}

fn write(
    mut module: Module,
    locator: Option<&Locator>,
    wants_map: bool,
) -> (Result<Vec<u8>, Error>, Option<String>) {
    module.debug_info = locator
        .filter(|_| !wants_map)
        .map(|it| DebugInfo::new(module.target, &module.functions, it));
    let map = || locator.filter(|_| wants_map).map(|it| hbc::source_map(&module.functions, it));
    rayon::join(|| Ok(hbc::write(&module)?), map)
}

impl From<TableError> for Error {
    fn from(error: TableError) -> Self {
        Self::Internal(error.to_string())
    }
}

impl From<FormatError> for Error {
    fn from(error: FormatError) -> Self {
        Self::Internal(error.to_string())
    }
}
