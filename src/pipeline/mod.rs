//! Runs the stages in order, from source bytes to a bytecode file.

mod file;
mod grafting;
mod lowering;
mod nest;
mod parsers;
mod pieces;
mod script;
mod segments;
mod split;
mod stretch;
#[cfg(test)]
mod tests;

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use sha1::{Digest, Sha1};

use crate::{
    Error, Locations, Options, Output,
    backend::{
        self,
        delta::{Base, Renumbered},
        link::{self, HelperUnit, Program},
    },
    error::Problem,
    frontend::{runtime, syntax},
    hbc::Module,
    ir::{Function, NO_LOCATION},
    locations::Locator,
    opt::Placed,
    strings::{Interner, StringLiteralTable},
};
use file::Encoded;
use nest::{Compiled, Compiler};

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
    inspect: impl FnOnce(Snapshot) + Send,
) -> Result<Output, Error> {
    let mut stages = Stages { options, timings: Vec::new() };
    let (interner, regexes, data) = Default::default();
    let compiler = Compiler { text, options, interner: &interner, regexes: &regexes, data: &data };

    let (units, base) = stages
        .run("parse, lower, optimise", || rayon::join(|| compiler.script(), || Base::of(options)));
    let (base, mut units) = (base?, units.map_err(|problem| Error::Source(problem.locate(text)))?);
    let (base, warnings) = (base.as_ref(), take_warnings(&mut units));
    // Only the writer needs these two, and the stages until then often leave a thread idle.
    let read_source = || (Sha1::digest(text).into(), locator(text, options));
    let (encoded, (source_hash, locator)) =
        rayon::join(|| encode(units, compiler, base, &mut stages, inspect), read_source);
    let (Encoded { module, dead_bytes }, locator) = (encoded?, locator?);
    let module = Module { source_hash, ..module };
    let file = stages.run("write", || file::write(module, locator.as_ref(), base, options))?;
    Ok(Output {
        bytecode: file.bytecode,
        source_map: file.source_map,
        dead_bytes: dead_bytes + file.gap_bytes,
        warnings: Problem::locate_all(warnings, text),
        timings: stages.timings,
    })
}

/// The stages from linking to a module.
fn encode(
    units: Vec<Compiled>,
    compiler: Compiler,
    base: Option<&Base>,
    stages: &mut Stages,
    inspect: impl FnOnce(Snapshot),
) -> Result<Encoded, Error> {
    let Compiler { text, options, interner, .. } = compiler;
    let program = stages.run("link", || link(units, compiler));
    let program = program.map_err(|problem| Error::Source(problem.locate(text)))?;
    let table = stages.run("number strings", || {
        backend::freeze(backend::count_strings(&program.functions, options), interner, base)
    });
    let Program { static_builtins, string_switch_count, .. } = program;
    let Renumbered { functions, dead_bytes: dead_headers } = match base {
        Some(base) => stages.run("match functions", || base.renumber(program, &table))?,
        None => Renumbered { functions: program.functions, dead_bytes: 0 },
    };
    inspect(Snapshot { text, interner, functions: &functions, table: &table });
    let Encoded { module, dead_bytes: dead_entries } =
        stages.run("encode, pack strings", || file::module(functions, &table, base, options))?;
    let module = Module { static_builtins, string_switch_count, ..module };
    Ok(Encoded { module, dead_bytes: dead_headers + dead_entries })
}

fn link(units: Vec<Compiled>, compiler: Compiler) -> Result<Program, Problem> {
    let target = compiler.options.target;
    let used: BTreeSet<_> = units.iter().flat_map(|unit| &unit.helpers).copied().collect();
    let mut helpers = Vec::new();
    for slot in used {
        add_helper(slot, &mut helpers, compiler)?;
    }
    let units = units.into_iter().map(|compiled| compiled.unit).collect();
    let mut joined = link::join(helpers, units, target);
    // Any unit may have gained registers. Dropping their first writes only pays off in a loop.
    let global = Placed { has_new_registers: joined.global.may_loop, function: &mut joined.global };
    if let Some(problem) = compiler.finish(&mut [global]) {
        return Err(problem);
    }
    Ok(joined.number(compiler.options.optimize))
}

/// Adds a helper after those that it uses itself.
fn add_helper(slot: u8, added: &mut Vec<HelperUnit>, compiler: Compiler) -> Result<(), Problem> {
    if added.iter().any(|helper| helper.slot == slot) {
        return Ok(());
    }
    let Compiled { mut unit, helpers, .. } =
        Compiler { text: runtime::source(slot), ..compiler }.helper()?;
    for used in helpers {
        add_helper(used, added, compiler)?;
    }
    // Its offsets are in the helper's text, not in the script's.
    for function in &mut unit.functions {
        function.signature.at = 0;
        for inst in &mut function.code {
            inst.at = NO_LOCATION;
        }
    }
    added.push(HelperUnit { unit, slot });
    Ok(())
}

struct Stages<'a> {
    options: &'a Options,
    timings: Vec<(&'static str, Duration)>,
}

impl Stages<'_> {
    fn run<T>(&mut self, name: &'static str, stage: impl FnOnce() -> T) -> T {
        if let Some(report) = self.options.on_stage {
            report(name);
        }
        // In a browser there is no clock, and asking for one panics.
        let start = cfg!(not(target_family = "wasm")).then(Instant::now);
        let result = stage();
        self.timings.push((name, start.map_or(Duration::ZERO, |start| start.elapsed())));
        result
    }
}

fn locator(text: &str, options: &Options) -> Result<Option<Locator>, Error> {
    let is_needed = options.locations != Locations::Omitted;
    is_needed
        .then(|| {
            Locator::new(text, options.source_name.as_deref(), options.input_source_map.as_deref())
        })
        .transpose()
        .map_err(Error::InputSourceMap)
}

fn take_warnings(units: &mut [Compiled]) -> Vec<Problem> {
    units.iter_mut().flat_map(|unit| std::mem::take(&mut unit.warnings)).collect()
}
