//! A path or `-` → its bytes. An endless stream ends in an error, not in a full memory.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use minihbc::{Bundle, BundleError};

/// Far above any bytecode file or source map that an app has, and above nearly every app.
const MAX_FILE_BYTES: usize = 1 << 30;

#[derive(Default)]
pub enum Input {
    #[default]
    Stdin,
    File(PathBuf),
}

/// A bytecode file, or the one that was inside an app.
pub struct Bytecode {
    /// What messages call it.
    pub name: String,
    pub bytes: Vec<u8>,
    pub is_from_archive: bool,
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        if path.as_os_str() == "-" { Self::Stdin } else { Self::File(path) }
    }
}

impl Input {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::File(path) => Some(path),
        }
    }

    /// Where the bytes are. On Unix, this also finds a file behind `< app.js`.
    pub fn path(&self) -> &Path {
        self.file().unwrap_or(Path::new("/dev/stdin"))
    }

    /// What an output may call the input. The folders would make it differ between machines.
    pub fn base_name(&self) -> Option<String> {
        Some(self.file()?.file_name()?.display().to_string())
    }

    /// By its name, it is bytecode or holds some.
    pub fn is_named_bytecode(&self) -> bool {
        self.path().extension().is_some_and(|extension| extension == "hbc") || self.is_named_app()
    }

    fn is_named_app(&self) -> bool {
        let extension = self.path().extension().unwrap_or_default();
        ["apk", "aab", "ipa"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    pub fn check_readable(&self) -> Result<()> {
        self.read_up_to(1)?;
        Ok(())
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = self.read_up_to(MAX_FILE_BYTES + 1)?;
        ensure!(bytes.len() <= MAX_FILE_BYTES, "{self} is larger than 1 GiB");
        Ok(bytes)
    }

    pub fn read_bytecode(&self) -> Result<Bytecode> {
        let bytes = self.read_up_to(MAX_FILE_BYTES + 1)?;
        ensure!(
            bytes.len() <= MAX_FILE_BYTES,
            "{self} is larger than 1 GiB: if it is an app, unzip its bundle and use that file"
        );
        match minihbc::find_bundle(&bytes) {
            Ok(Bundle { path: Some(path), bytecode, .. }) => {
                let name = format!("{path} in {self}");
                Ok(Bytecode { name, bytes: bytecode.into_owned(), is_from_archive: true })
            }
            Err(error) if error != BundleError::UnknownFormat || self.is_named_app() => {
                Err(error).context(format!("cannot read {self}"))
            }
            // If it is not bytecode either, its reader will say so.
            _ => Ok(Bytecode { name: self.to_string(), bytes, is_from_archive: false }),
        }
    }

    /// Reads just enough of an oversized source for the compiler to refuse it.
    pub fn read_source(&self) -> Result<Vec<u8>> {
        self.read_up_to(minihbc::MAX_SOURCE_BYTES + 1)
    }

    fn read_up_to(&self, most: usize) -> Result<Vec<u8>> {
        self.try_read(most as u64).with_context(|| format!("cannot read {self}"))
    }

    fn try_read(&self, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self {
            Self::Stdin => io::stdin().take(most).read_to_end(&mut bytes)?,
            Self::File(path) => {
                let file = File::open(path)?;
                bytes.reserve_exact(file.metadata()?.len().min(most) as usize);
                file.take(most).read_to_end(&mut bytes)?
            }
        };
        Ok(bytes)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdin => f.write_str("<stdin>"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}
