//! Bytes → files or standard output. A file is written beside its destination and then renamed,
//! so a full disk or a kill leaves the old file as it was.

use std::{
    fmt,
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use tempfile::{Builder, TempPath};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Linux caches a longer write in huge pages, which a virtual machine may first have to get from its host.
const WRITE_BYTES: usize = 128 << 10;

#[derive(Default)]
pub enum Destination {
    #[default]
    Stdout,
    File(PathBuf),
}

impl From<PathBuf> for Destination {
    fn from(path: PathBuf) -> Self {
        let is_stdout = matches!(path.to_str(), Some("-" | "/dev/stdout" | "/dev/fd/1"));
        if is_stdout { Self::Stdout } else { Self::File(path) }
    }
}

impl Destination {
    /// The path, unless it is a device or a pipe, which must be written to and not replaced.
    pub fn replaceable(&self) -> Option<&Path> {
        let Self::File(path) = self else { return None };
        let is_special = fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir());
        (!is_special).then_some(path)
    }

    /// Whether writing here would replace this file, under any of its names.
    pub fn would_replace(&self, file: &Path) -> bool {
        let own = self.replaceable().and_then(|path| path.canonicalize().ok());
        own.is_some() && own == file.canonicalize().ok()
    }

    fn write_directly(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stdout => {
                io::stdout().write_all(bytes)?;
                io::stdout().flush()
            }
            Self::File(path) => File::options().write(true).open(path)?.write_all(bytes),
        }
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// Prints text for a reader who may stop early, as `| head` does.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    match Destination::Stdout.write_directly(text.as_ref()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write standard output"),
    }
}

/// Writes files that belong together. None is replaced until all are written in full.
pub fn write_all(files: &[(&Destination, &[u8])]) -> Result<()> {
    let failed = |destination: &Destination| format!("cannot write {destination}");
    let mut drafts = Vec::new();
    for &(destination, bytes) in files {
        match destination.replaceable() {
            Some(path) => {
                let draft = Draft::write(path, bytes).with_context(|| failed(destination))?;
                drafts.push((destination, draft));
            }
            None => destination.write_directly(bytes).with_context(|| failed(destination))?,
        }
    }
    for (destination, draft) in drafts {
        draft.publish().with_context(|| failed(destination))?;
    }
    Ok(())
}

/// A complete file that is not yet in its place. Dropping it deletes it.
struct Draft {
    file: File,
    /// `None` while the file has no name, so that not even a kill leaves it behind.
    name: Option<TempPath>,
    destination: PathBuf,
}

impl Draft {
    fn write(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let destination = follow_links(std::path::absolute(path)?)?;
        let existing = fs::metadata(&destination).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let (mut file, name) = match nameless::create(folder_of(&destination)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&destination, |name| File::create_new(name))?;
                (file, Some(name))
            }
        };
        for part in bytes.chunks(WRITE_BYTES) {
            file.write_all(part)?;
        }
        if let Some(existing) = existing {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(existing.permissions());
        }
        Ok(Self { file, name, destination })
    }

    fn publish(self) -> io::Result<()> {
        let name = match self.name {
            Some(name) => name,
            None => beside(&self.destination, |name| nameless::link(&self.file, name))?.1,
        };
        // Windows cannot always rename a file that is open.
        drop(self.file);
        Ok(name.persist(self.destination)?)
    }
}

/// Makes something under a fresh name in the folder of `path`.
fn beside<T>(path: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(Builder::new().prefix(".minihbc-").make_in(folder_of(path), make)?.into_parts())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The file that a link names, even if it does not exist yet. The link itself must stay.
fn follow_links(mut path: PathBuf) -> io::Result<PathBuf> {
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    const OPEN_FILES: &str = "/proc/self/fd";

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        Path::new(OPEN_FILES).exists().then(|| file.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let handle = format!("{OPEN_FILES}/{}", file.as_raw_fd());
        Ok(linkat(CWD, handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
