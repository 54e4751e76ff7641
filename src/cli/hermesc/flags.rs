//! Every flag of the four reference compilers, and minihbc's own few. Each one works, is accepted
//! because it needs no work, or is refused. The parser and `-help` both read this table.

use std::{ffi::OsStr, path::PathBuf, str::FromStr};

use anyhow::{Result, ensure};

use super::request::Request;
use crate::cli::input::Input;

pub struct Flag {
    /// Without dashes, and separated by spaces.
    pub names: &'static str,
    pub action: Action,
    /// What it does, why it needs no work, or why it is refused and what to do instead.
    pub text: &'static str,
}

pub enum Action {
    /// On, unless `=false` follows.
    Switch(fn(&mut Request, bool)),
    /// Takes a value, which help calls by this name.
    Value(&'static str, fn(&mut Request, &OsStr) -> Result<()>),
    /// The name is a prefix, and the rest goes to the policy for warnings.
    Warning,
    Refused,
}

#[rustfmt::skip]
pub const WORKING: &[Flag] = &[
    // What to do.
    switch("emit-binary", |it, on| it.emit_binary = on,
        "Write bytecode"),
    switch("dump-bytecode", |it, on| it.dump_bytecode = on,
        "Print a listing"),
    switch("b", |it, on| it.input_is_bytecode = on,
        "The input to list is bytecode already, as one named *.hbc is taken to be"),
    switch("version", |it, on| it.version = on,
        "Print minihbc's version, and the bytecode version for this folder"),
    switch("help h help-list", |it, on| it.help = on,
        "List the flags that work"),
    switch("help-hidden help-list-hidden", |it, on| it.help_hidden = on,
        "List every flag"),

    // Files.
    value("out", "FILE", |it, file| set(&mut it.job.output, path(file).map(Into::into).unwrap_or_default()),
        "Where to write, which may be the input [default: standard output]"),
    switch("output-source-map", |it, on| it.job.source_map = on,
        "Write OUTPUT.map, and leave debug info out of OUTPUT"),
    value("source-map", "FILE", |it, file| set(&mut it.job.input_source_map, path(file)),
        "Report locations through this source map of the input"),
    value("base-bytecode", "FILE", |it, file| set(&mut it.job.base, path(file)),
        "Keep the layout of an earlier file or app, so that a patch is small"),

    // The bytecode.
    value("target", "VERSION", target,
        "89, 96, 98 or 99. HBC leaves the choice as it is"),
    switch("O O4", |it, on| it.job.options.optimize = on,
        "Optimise (the default)"),
    switch("O0 Og", |it, on| it.job.options.optimize = !on,
        "Do not optimise"),
    switch("finline", |it, on| it.job.options.inline = on,
        "Let the optimiser inline functions (the default)"),
    switch("fno-inline", |it, on| it.job.options.inline = !on,
        "Give every call its own frame"),
    switch("g g1 g2 g3", |it, on| it.job.no_debug_info = !on,
        "Keep lines and columns for stack traces (the default)"),
    switch("g0", |it, on| it.job.no_debug_info = on,
        "Leave debug info out"),
    switch("fstrip-function-names", |it, on| it.job.options.strip_function_names = on,
        "Leave the names of functions out"),
    switch("fno-strip-function-names", |it, on| it.job.options.strip_function_names = !on,
        "Keep them (the default)"),
    switch("emit-async-break-check", |it, on| it.job.options.async_break_checks = on,
        "Let a time limit interrupt every function and loop"),

    // The language.
    switch("strict", |it, on| it.job.options.strict = on,
        "Compile as if the script began with \"use strict\""),
    switch("non-strict", |it, on| it.non_strict = on,
        "Leave strict mode to the script (the default)"),
    switch("fdead-zone-checks Xenable-tdz", |it, on| it.job.dead_zone_checks = Some(on),
        "Throw when a let, const or class is used before its declaration (the default)"),
    switch("fno-dead-zone-checks", |it, on| it.job.dead_zone_checks = Some(!on),
        "Leave those checks out, as hermesc does"),
    switch("fstatic-builtins", |it, on| it.job.options.static_builtins = Some(on),
        "Call built-ins directly, on the promise that nothing replaces them"),
    switch("fno-static-builtins", |it, on| it.job.options.static_builtins = Some(!on),
        "Never do"),
    switch("fauto-detect-static-builtins", |it, _| it.job.options.static_builtins = None,
        "Do under the directive \"use static builtin\" (the default)"),

    // Messages, and the rest.
    switch("w", |it, on| it.job.warnings.is_quiet = on,
        "Print only the warnings that predict a failure at run time"),
    Flag { names: "W", action: Action::Warning,
        text: "-WNAME and -Wno-NAME show and hide a warning. -Werror[=NAME] makes it an error" },
    switch("verbose ftime-report", |it, on| it.job.verbose = on,
        "Tell the target and why, the time of each stage, and the sizes"),
    value("jobs", "N", |it, count| set(&mut it.job.options.jobs, Some(parse(count)?)),
        "Worker threads [default: one for each core]"),
];

#[rustfmt::skip]
pub const ACCEPTED: &[Flag] = &[
    accepted("Xes6-class Xes6-block-scoping block-scoping bs Xasync-generators test262",
        "The whole language is always on, as the standard has it"),
    accepted("script hermes-parser",
        "The input is always a JavaScript script"),
    accepted("eager lazy",
        "A bytecode file always holds every function, compiled"),
    accepted("enable-eval optimized-eval",
        "The VM decides whether eval runs, and how"),
    accepted("fstd-globals fno-std-globals",
        "minihbc never warns of an undefined variable"),
    value("include-globals", "FILE", |_, file| Input::File(file.into()).check_readable(),
        "minihbc never warns of an undefined variable"),
    accepted("reuse-prop-cache freorder-registers fno-reorder-registers Xlegacy-mem2reg Xmetro-require",
        "It tunes hermesc's optimiser, and changes nothing that a program can see"),
    accepted_number("Xinline-max-size",
        "It tunes hermesc's optimiser. -fno-inline turns inlining off"),
    accepted("fstatic-require fno-static-require enable-asserts fno-unsafe-intrinsics",
        "It has no effect on the bytecode of a plain script"),
    accepted_file("bytecode-output-manifest",
        "A script has one segment, and so no manifest"),
    accepted("pretty pretty-disassemble pretty-json color colors",
        "Listings and messages have one form"),
    accepted_number("max-diagnostic-width",
        "Source lines are always clipped to fit 80 columns"),
    accepted_number("ferror-limit",
        "minihbc stops at the first error"),
    accepted("verify-ir stats stats-json track-memory disable-symbolication",
        "It serves those who debug hermesc itself"),
    accepted_file("crash-diagnostics-dir info-output-file",
        "It serves those who debug hermesc itself"),
];

#[rustfmt::skip]
pub const REFUSED: &[Flag] = &[
    refused("exec",
        "minihbc has no VM. Use -emit-binary, and run the file with `hermes`"),
    refused("commonjs",
        "minihbc compiles one script. Bundle the modules with Metro first"),
    refused("parse-jsx parse-flow parse-ts transform-ts typed Xflow-parser Xparse-component-syntax \
             Xparse-flow-match Xparse-flow-records",
        "minihbc reads only JavaScript. Let Babel or Metro compile the source, and leave the flag out"),
    refused("Xenable-fast-destructure Xenable-fast-noncompliant",
        "minihbc always destructures as the standard asks. Leave the flag out"),
    refused("funsafe-intrinsics",
        "minihbc has no asm.js intrinsics. Compile this script with hermesc"),
    refused("Xg3",
        "minihbc writes no debug info for a debugger. Use -g for stack traces, or debug from source"),
    refused("basic-block-profiling profiling-out instrument",
        "minihbc does not instrument code. Use the VM's sampling profiler, or hermesc for this build"),
    refused("pad-function-bodies-percent",
        "minihbc adds no padding. To keep patches small, use -base-bytecode"),
    refused("custom-opt Xcustom-opt",
        "minihbc has other passes than hermesc. Use -O or -O0"),
    refused("dump-ast dump-transformed-ast dump-sema dump-js dump-transformed-js dump-ir dump-lir \
             dump-ra dump-lra dump-postra dump-instr-uselist dump-register-interval \
             dump-operand-registers dump-source-location dump-source-level-scope \
             dump-textified-callee Xdump-between-passes Xdump-before Xdump-before-all Xdump-after \
             Xdump-after-all Xdump-functions Xno-dump-functions Xfunctions-to-dump \
             Xinclude-empty-ast-nodes Xinclude-raw-ast-prop",
        "It shows the inside of hermesc. Use -dump-bytecode, or `minihbc explain` for minihbc's stages"),
    refused("print-options print-all-options",
        "It shows the inside of hermesc. Use -verbose"),
];

impl Flag {
    pub fn named(name: &str) -> Option<&'static Self> {
        WORKING.iter().chain(ACCEPTED).chain(REFUSED).find(|flag| match flag.action {
            Action::Warning => name.starts_with(flag.names),
            _ => flag.names().any(|own| own == name),
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split_whitespace()
    }
}

const fn switch(names: &'static str, apply: fn(&mut Request, bool), text: &'static str) -> Flag {
    Flag { names, action: Action::Switch(apply), text }
}

const fn value(
    names: &'static str,
    value: &'static str,
    apply: fn(&mut Request, &OsStr) -> Result<()>,
    text: &'static str,
) -> Flag {
    Flag { names, action: Action::Value(value, apply), text }
}

const fn accepted(names: &'static str, text: &'static str) -> Flag {
    switch(names, |_, _| {}, text)
}

const fn accepted_number(names: &'static str, text: &'static str) -> Flag {
    value(names, "N", |_, number| parse::<i64>(number).and(Ok(())), text)
}

const fn accepted_file(names: &'static str, text: &'static str) -> Flag {
    value(names, "FILE", |_, _| Ok(()), text)
}

const fn refused(names: &'static str, text: &'static str) -> Flag {
    Flag { names, action: Action::Refused, text }
}

/// An assignment, as a row of the table needs it.
fn set<T>(field: &mut T, value: T) -> Result<()> {
    *field = value;
    Ok(())
}

/// A script passes `-base-bytecode "$BASE"` whether or not it has a base.
fn path(value: &OsStr) -> Option<PathBuf> {
    (!value.is_empty()).then(|| value.into())
}

fn parse<T: FromStr<Err: std::error::Error + Send + Sync + 'static>>(value: &OsStr) -> Result<T> {
    Ok(value.to_string_lossy().parse()?)
}

/// To `hermesc`, the target is the kind of output.
fn target(request: &mut Request, value: &OsStr) -> Result<()> {
    ensure!(value != "SH", "minihbc writes only bytecode. For C, use Static Hermes's `shermes`");
    if value != "HBC" {
        request.job.target = Some(parse(value)?);
    }
    Ok(())
}
