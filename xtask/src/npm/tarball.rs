//! A package → its `.tgz`. `npm pack` would take each file's mode from the disk, where Windows
//! has none. Here the same files give the same bytes on every system.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use flate2::{Compression, write::GzEncoder};

use super::{packages::Package, platform::Platform};

/// The date that npm gives every file, in 1985. Yarn's zip archives cannot hold one before 1980.
const MODIFIED: u64 = 499_162_500;

/// Gives the tarball's path.
pub fn write(package: &Package, folder: &Path) -> Result<PathBuf> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    for (name, bytes) in &package.files {
        let is_program = bytes.starts_with(b"#!") || Platform::of_binary(bytes).is_some();
        let mut header = tar::Header::new_ustar();
        header.set_entry_type(tar::EntryType::Regular);
        header.set_mode(if is_program { 0o755 } else { 0o644 });
        header.set_mtime(MODIFIED);
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, format!("package/{name}"), bytes.as_slice())?;
    }
    let bytes = archive.into_inner()?.finish()?;

    let path = folder.join(format!("{}-{}.tgz", package.name, package.version));
    let draft = path.with_extension("part");
    fs::write(&draft, bytes).with_context(|| format!("cannot write {}", draft.display()))?;
    fs::rename(&draft, &path).with_context(|| format!("cannot write {}", path.display()))?;
    Ok(path)
}
