//! `minihbc node-api`: one call of the npm package's `compile`, whose other end is
//! `npm/minihbc/index.js`. The two ship together, so the form is private to them.
//!
//! In: a line of JSON, the base if it is given as bytes, and the script.
//! Out: a line of JSON, and the bytecode.

use std::{num::NonZeroUsize, path::PathBuf};

use anyhow::{Context, Result};
use minihbc::{BundleError, Diagnostic, Error, Options};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{base, input::Input, job::Job, output, warnings::Category};

/// The options of `index.d.ts`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Request {
    target: Option<String>,
    filename: Option<PathBuf>,
    source_map: Option<bool>,
    input_source_map: Option<String>,
    base_path: Option<PathBuf>,
    base_length: Option<usize>,
    optimize: Option<bool>,
    inline: Option<bool>,
    strict: Option<bool>,
    dead_zone_checks: Option<bool>,
    static_builtins: Option<bool>,
    strip_function_names: Option<bool>,
    async_break_checks: Option<bool>,
    jobs: Option<NonZeroUsize>,
}

pub fn run() -> Result<()> {
    let input = Input::Stdin.read()?;
    let line_end = memchr::memchr(b'\n', &input).context("the request has no end")?;
    let request: Request = serde_json::from_slice(&input[..line_end])?;
    let (base, source) = input[line_end + 1..]
        .split_at_checked(request.base_length.unwrap_or(0))
        .context("the request is shorter than its base")?;
    let options = request.into_options(base)?;

    match minihbc::compile(source, &options) {
        Ok(compiled) => {
            let warnings: Vec<_> = compiled.warnings.iter().map(describe).collect();
            let target = options.target.version();
            let map = compiled.source_map;
            let reply = json!({ "target": target, "sourceMap": map, "warnings": warnings });
            output::print(format!("{reply}\n"))?;
            output::print(compiled.bytecode)
        }
        Err(Error::Source(error)) => {
            output::print(format!("{}\n", json!({ "error": describe(&error) })))
        }
        Err(other) => Err(other.into()),
    }
}

impl Request {
    fn into_options(self, base_bytes: &[u8]) -> Result<Options> {
        // A job finds the target and reads the variables, as it does for the command line.
        let job = Job {
            input: self.filename.map_or(Input::Stdin, Input::File),
            target: self.target.map(|target| target.parse()).transpose()?,
            dead_zone_checks: self.dead_zone_checks,
            source_map: self.source_map.unwrap_or(false),
            ..Job::default()
        };
        let mut options = job.options()?;
        options.base = match self.base_length {
            Some(_) => Some(bytecode_in(base_bytes)?),
            None => base::read(self.base_path.as_deref(), &job.output)?.map(|base| base.bytes),
        };
        options.input_source_map = self.input_source_map;
        options.optimize = self.optimize.unwrap_or(true);
        options.inline = self.inline.unwrap_or(true);
        options.strict = self.strict.unwrap_or(false);
        options.static_builtins = self.static_builtins;
        options.strip_function_names = self.strip_function_names.unwrap_or(false);
        options.async_break_checks = self.async_break_checks.unwrap_or(false);
        options.jobs = self.jobs;
        Ok(options)
    }
}

/// The base may be a whole app. If it is not bytecode either, the compiler will say so.
fn bytecode_in(base: &[u8]) -> Result<Vec<u8>> {
    match minihbc::find_bundle(base) {
        Ok(bundle) => Ok(bundle.bytecode.into_owned()),
        Err(BundleError::UnknownFormat) => Ok(base.to_vec()),
        Err(error) => Err(error).context("the base cannot be used"),
    }
}

fn describe(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { message, line, column, excerpt, .. } = diagnostic;
    let mut json =
        json!({ "message": message, "line": line, "column": column, "excerpt": excerpt });
    if diagnostic.warning.is_some() {
        json["name"] = Category::of(diagnostic).name.into();
    }
    json
}
