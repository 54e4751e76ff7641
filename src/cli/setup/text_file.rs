//! A build file ↔ its text, with no byte lost on the way.

use std::{fs, io::ErrorKind, path::Path};

use anyhow::{Context, Result, ensure};

/// Far above any build file, Xcode's project included.
const MAX_BYTES: u64 = 64 << 20;

pub struct TextFile {
    pub text: String,
    /// Any other encoding is read as Latin-1, where each byte is one character.
    is_utf8: bool,
}

impl TextFile {
    /// `None` if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let failed = || format!("cannot read {}", path.display());
        let metadata = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            result => result.with_context(failed)?,
        };
        ensure!(metadata.is_file(), "{} is not a file", path.display());
        ensure!(metadata.len() <= MAX_BYTES, "{} is larger than 64 MiB", path.display());
        Ok(Some(match String::from_utf8(fs::read(path).with_context(failed)?) {
            Ok(text) => Self { text, is_utf8: true },
            Err(error) => {
                let text = error.into_bytes().into_iter().map(char::from).collect();
                Self { text, is_utf8: false }
            }
        }))
    }

    /// Empty if there is no such file.
    pub fn text_of(path: &Path) -> Result<String> {
        Ok(Self::read(path)?.map(|file| file.text).unwrap_or_default())
    }

    /// An edited text, in this file's encoding. Edits add only ASCII.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.is_utf8 { text.into() } else { text.chars().map(|it| it as u8).collect() }
    }
}
