//! The playground's settings and a script in; what the library makes of them out.

use minihbc::{Diagnostic, Error, Explanation, Locations, Options, Output, Target};
use serde::Deserialize;
use serde_json::json;

use crate::{Buffers, Problem};

/// More would only slow the editor down.
const MAX_WARNINGS: usize = 100;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    name: String,
    target: u32,
    optimize: bool,
    debug_info: bool,
}

impl Settings {
    fn options(&self) -> Result<Options, Problem> {
        let mut options = Options::default();
        options.target = Target::from_version(self.target)
            .ok_or_else(|| format!("there is no HBC {}", self.target))?;
        options.optimize = self.optimize;
        options.source_name = Some(self.name.clone());
        options.locations =
            if self.debug_info { Locations::Embedded } else { Locations::SourceMap };
        Ok(options)
    }
}

/// The warnings, the bytecode, and the JSON of its stages.
pub fn explain(settings: &Settings, source: &[u8]) -> Result<Buffers, Problem> {
    let explanation = Explanation::with_options(source, &settings.options()?)?;
    let output = explanation.output();
    Ok(vec![warnings(output), output.bytecode.clone(), explanation.json().into()])
}

/// The warnings, the bytecode, and its source map, which is composed with that of the script.
pub fn compile(settings: &Settings, source: &[u8], map: &[u8]) -> Result<Buffers, Problem> {
    let mut options = settings.options()?;
    options.input_source_map = Some(String::from_utf8_lossy(map).into());
    let output = minihbc::compile(source, &options)?;
    Ok(vec![warnings(&output), output.bytecode, output.source_map.unwrap_or_default().into()])
}

fn warnings(output: &Output) -> Vec<u8> {
    let warnings: Vec<_> = output.warnings.iter().take(MAX_WARNINGS).map(Problem::from).collect();
    json!({ "warnings": warnings }).to_string().into()
}

impl From<&Diagnostic> for Problem {
    fn from(it: &Diagnostic) -> Self {
        Self { message: it.message.clone(), place: Some([it.line, it.column]) }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match &error {
            Error::Source(diagnostic) => diagnostic.into(),
            other => other.to_string().into(),
        }
    }
}
