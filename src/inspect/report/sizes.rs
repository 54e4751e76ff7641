//! An inventory in, and maybe the file's source map; where its bytes go out.

use std::{cmp::Reverse, collections::BTreeMap, fmt};

use indexmap::IndexMap;
use oxc_sourcemap::SourceMap;
use serde::{Deserialize, Serialize};

use super::{Inventory, text};

/// Where the bytes of a file go. `Display` is for people, and `Serialize` gives the JSON of
/// `minihbc size --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Sizes {
    version: u32,
    bytes: usize,
    function_count: usize,
    string_count: usize,
    sections: Vec<Part>,
    functions: Vec<FunctionSize>,
    strings: Vec<StringSize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sources: Option<Vec<Part>>,
}

#[derive(Clone, Debug, Serialize)]
struct Part {
    name: String,
    bytes: usize,
}

#[derive(Clone, Debug, Serialize)]
struct FunctionSize {
    id: u32,
    name: String,
    bytes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
struct StringSize {
    id: u32,
    text: String,
    bytes: usize,
}

/// Why a source map cannot tell the sources of a bytecode file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SourceMapError {
    /// The text is not a source map. The string says why.
    #[error("not a source map: {0}")]
    Unreadable(String),
    /// It lacks `x_hermes_function_offsets`, as Metro's own map does.
    #[error("it maps JavaScript, not bytecode: compose it with the compiler's map first")]
    NotOfBytecode,
    /// Its functions are not those of the file.
    #[error("it is the map of another bytecode file")]
    OfAnotherFile,
}

#[derive(Deserialize)]
struct HermesExtensions {
    x_hermes_function_offsets: Option<BTreeMap<String, Vec<u64>>>,
}

/// The global function of a bundle defines every module, so it belongs to none.
pub(super) const TOP_LEVEL: &str = "(top level)";
pub(super) const UNMAPPED: &str = "(no source)";

impl Inventory<'_> {
    /// All sections, and the `top` largest functions and strings. With the file's source map,
    /// best composed with Metro's, also the `top` largest source files.
    pub fn sizes(&self, top: usize, source_map: Option<&str>) -> Result<Sizes, SourceMapError> {
        let sources = source_map.map(|json| self.sources(json)).transpose()?;
        let function = |(id, bytes): (usize, usize)| FunctionSize {
            id: id as u32,
            name: self.text(self.functions[id].name),
            bytes,
            source: sources.as_ref().map(|sources| sources[id].clone()),
        };
        let string = |(id, bytes)| StringSize { id, text: self.text(id), bytes };
        let part = |(name, bytes): (&str, usize)| Part { name: name.to_owned(), bytes };
        let functions = self.functions.iter().map(|it| it.bytes).enumerate();
        let strings = (0..).zip(self.contents.strings.iter().map(|it| it.bytes.len()));
        let by_source = |sources: &Vec<String>| {
            let mut totals = IndexMap::new();
            for (source, function) in sources.iter().zip(&self.functions) {
                *totals.entry(source.as_str()).or_default() += function.share;
            }
            largest(totals, top).map(part).collect()
        };
        Ok(Sizes {
            version: self.contents.file.target.version(),
            bytes: self.contents.file.bytes.len(),
            function_count: self.functions.len(),
            string_count: self.contents.strings.len(),
            sections: self.sections.iter().map(|it| part((it.name, it.bytes))).collect(),
            functions: largest(functions, top).map(function).collect(),
            strings: largest(strings, top).map(string).collect(),
            sources: sources.as_ref().map(by_source),
        })
    }

    /// For each function, the source file that the map names most often in it. The first would not
    /// do: a Metro module starts in a wrapper that is in no file.
    pub(super) fn sources(&self, json: &str) -> Result<Vec<String>, SourceMapError> {
        let json = json.trim_start_matches('\u{feff}');
        let unreadable = |error: &dyn fmt::Display| SourceMapError::Unreadable(error.to_string());
        let map = SourceMap::from_json_string(json).map_err(|error| unreadable(&error))?;
        let starts =
            self.checked_starts(serde_json::from_str(json).map_err(|it| unreadable(&it))?)?;

        let mut votes = vec![IndexMap::<u32, usize>::new(); starts.len()];
        for token in map.get_tokens().filter(|token| token.get_dst_line() == 0) {
            let after = starts.partition_point(|&start| start <= token.get_dst_col().into());
            if let Some(source) = token.get_source_id() {
                *votes[after - 1].entry(source).or_default() += 1;
            }
        }
        let sources = votes.into_iter().map(|it| Some(it.into_iter().max_by_key(|vote| vote.1)?.0));
        let paths: Vec<_> = map.get_sources().collect();
        let path = |source: Option<u32>| *paths.get(source? as usize)?;
        let name = |(id, source)| match id {
            0 => TOP_LEVEL,
            _ if !self.functions[id].is_used => UNMAPPED,
            _ => path(source).unwrap_or(UNMAPPED),
        };
        Ok(sources.enumerate().map(name).map(str::to_owned).collect())
    }

    /// The virtual address of each function, if the map agrees on them.
    fn checked_starts(&self, map: HermesExtensions) -> Result<Vec<u64>, SourceMapError> {
        let segments = map.x_hermes_function_offsets.ok_or(SourceMapError::NotOfBytecode)?;
        let (mut starts, mut end) = (Vec::new(), 0);
        for function in &self.contents.functions {
            starts.push(end);
            end += function.code.len() as u64;
        }
        let agreed = segments.into_values().find(|segment| *segment == starts);
        agreed.ok_or(SourceMapError::OfAnotherFile)
    }
}

/// Ties keep their order.
fn largest<T>(
    sizes: impl IntoIterator<Item = (T, usize)>,
    count: usize,
) -> impl Iterator<Item = (T, usize)> {
    let mut sizes: Vec<_> = sizes.into_iter().collect();
    sizes.sort_by_key(|&(_, bytes)| Reverse(bytes));
    sizes.into_iter().take(count)
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { version, bytes, function_count, string_count, .. } = self;
        writeln!(
            f,
            "HBC {version}: {bytes} bytes, {function_count} functions, {string_count} strings"
        )?;
        let part = |part: &Part| (part.bytes, text::path(&part.name));
        let function = |it: &FunctionSize| {
            let source = it.source.as_ref().map(|source| format!("  {}", text::path(source)));
            (it.bytes, text::function(it.id, &it.name) + &source.unwrap_or_default())
        };
        let string = |it: &StringSize| (it.bytes, text::quoted(&it.text));
        self.table(f, "sections", self.sections.iter().filter(|it| it.bytes > 0).map(part))?;
        self.table(f, "largest functions", self.functions.iter().map(function))?;
        self.table(f, "largest strings", self.strings.iter().map(string))?;
        if let Some(sources) = &self.sources {
            self.table(f, "largest sources", sources.iter().map(part))?;
        }
        Ok(())
    }
}

impl Sizes {
    fn table(
        &self,
        f: &mut fmt::Formatter,
        title: &str,
        rows: impl Iterator<Item = (usize, String)>,
    ) -> fmt::Result {
        writeln!(f, "\n{title}")?;
        for (bytes, name) in rows {
            writeln!(f, "{bytes:10} {:5.1}%  {name}", 100.0 * bytes as f64 / self.bytes as f64)?;
        }
        Ok(())
    }
}
