//! A path or `-` → its bytes. An endless stream ends in an error, not in a full memory.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

/// Far above any bytecode file or source map that an app has.
const MAX_FILE_BYTES: usize = 1 << 30;

#[derive(Default)]
pub enum Input {
    #[default]
    Stdin,
    File(PathBuf),
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        if path.as_os_str() == "-" { Self::Stdin } else { Self::File(path) }
    }
}

impl Input {
    /// Where the bytes are. On Unix, this also finds a file behind `< app.js`.
    pub fn path(&self) -> &Path {
        match self {
            Self::Stdin => Path::new("/dev/stdin"),
            Self::File(path) => path,
        }
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = self.read_up_to(MAX_FILE_BYTES + 1)?;
        ensure!(bytes.len() <= MAX_FILE_BYTES, "{self} is larger than 1 GiB");
        Ok(bytes)
    }

    /// Reads just enough of an oversized source for the compiler to refuse it.
    pub fn read_source(&self) -> Result<Vec<u8>> {
        self.read_up_to(minihbc::MAX_SOURCE_BYTES + 1)
    }

    fn read_up_to(&self, most: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let result = match self {
            Self::Stdin => io::stdin().take(most as u64).read_to_end(&mut bytes),
            Self::File(path) => File::open(path).and_then(|file| {
                bytes.reserve_exact(file.metadata()?.len().min(most as u64) as usize);
                file.take(most as u64).read_to_end(&mut bytes)
            }),
        };
        result.with_context(|| format!("cannot read {self}"))?;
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
