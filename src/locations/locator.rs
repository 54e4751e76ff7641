//! Turns a byte offset in the source into the file, line and column that a stack trace should
//! name: those of the source itself, or those that its own source map gives.

use oxc_sourcemap::{SourceMap, Token};
use serde::Deserialize;

use super::{LineAndColumn, LineIndex, script_name::script_name};
use crate::hbc::Position;

#[derive(Clone, Debug)]
pub struct Locator {
    lines: LineIndex,
    /// The input map's sources, then the source itself, for whatever the map leaves out.
    pub files: Vec<String>,
    /// The input map's segments, in order of their place in the source.
    segments: Vec<Token>,
    /// Where each function of each file starts, from which `metro-symbolicate` takes names.
    pub(super) function_maps: Option<serde_json::Value>,
}

#[derive(Deserialize)]
struct MetroExtensions {
    x_facebook_sources: Option<serde_json::Value>,
}

impl Locator {
    /// Fails with the reason why `input_source_map` is not a source map.
    pub fn new(
        text: &str,
        source_name: Option<&str>,
        input_source_map: Option<&str>,
    ) -> Result<Self, String> {
        let lines = LineIndex::new(text);
        let mut locator = Self { lines, files: vec![], segments: vec![], function_maps: None };
        if let Some(json) = input_source_map {
            locator.read_map(json.trim_start_matches('\u{feff}'))?;
        }
        locator.files.push(script_name(text, source_name).to_owned());
        Ok(locator)
    }

    fn read_map(&mut self, json: &str) -> Result<(), String> {
        let map = SourceMap::from_json_string(json).map_err(|error| error.to_string())?;
        let root = map.get_source_root().unwrap_or_default();
        let slash = if root.is_empty() || root.ends_with('/') { "" } else { "/" };
        let path = |source: Option<&str>| format!("{root}{slash}{}", source.unwrap_or("?"));
        self.files = map.get_sources().map(path).collect();
        self.segments = map.get_tokens().collect();
        self.segments.sort_by_key(generated_place);
        let extensions = serde_json::from_str::<MetroExtensions>(json);
        self.function_maps = extensions.map_err(|error| error.to_string())?.x_facebook_sources;
        Ok(())
    }

    #[inline]
    pub fn position(&self, offset: u32) -> Position {
        let LineAndColumn { line, column } = self.lines.line_and_column(offset);
        let unmapped = Position { file: self.files.len() as u32 - 1, line, column };
        self.original_position(line, column).unwrap_or(unmapped)
    }

    fn original_position(&self, line: u32, column: u32) -> Option<Position> {
        let after = self.segments.partition_point(|token| generated_place(token) <= (line, column));
        let token = self.segments[..after].last().filter(|token| token.get_dst_line() == line)?;
        let file = token.get_source_id()?;
        Some(Position { file, line: token.get_src_line(), column: token.get_src_col() })
    }
}

fn generated_place(token: &Token) -> (u32, u32) {
    (token.get_dst_line(), token.get_dst_col())
}
