//! An app as it ships → the bytecode inside it. An `.apk`, an `.aab` and an `.ipa` are all zip
//! archives, and an app may call its bundle anything, so the first bytes of each file decide.
//!
//! Only the archive's directory is believed. That steps over an APK's signing block, and needs no
//! sizes in front of a file, where a tool that streams its output leaves them out.

use std::{borrow::Cow, fmt::Display, iter};

use miniz_oxide::inflate::{self, TINFLStatus};
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord};

use crate::{error::clipped, hbc::MAGIC};

/// A few kilobytes of an archive can unpack to gigabytes.
const MAX_BUNDLE_BYTES: u64 = 256 << 20;

/// The first file's header, or the end of an archive without files.
const ZIP_STARTS: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];

/// What a message shows of an archive's paths.
const MAX_PATH_CHARS: usize = 200;
const MAX_LISTED_PATHS: usize = 5;

/// What [`find_bundle`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundle<'a> {
    /// Its path in the archive, safe to print on a terminal. `None` if there was no archive.
    pub path: Option<String>,
    /// It starts as bytecode does. [`verify`](crate::verify) checks the rest.
    pub bytecode: Cow<'a, [u8]>,
}

/// Why [`find_bundle`] has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BundleError {
    /// The file is neither bytecode nor a zip archive.
    #[error("not a Hermes bytecode file, nor an .apk, .aab or .ipa archive")]
    UnknownFormat,
    /// No file in the archive is bytecode.
    #[error(
        "the archive holds no Hermes bytecode: use a release build of an app that runs on Hermes, \
         or unzip the app first if it is inside this archive"
    )]
    Missing,
    /// The files with these paths are all bytecode.
    #[error(
        "the archive holds {} bundles ({}): unzip the one that you mean, and use that file",
        .0.len(), list(.0)
    )]
    Several(Vec<String>),
    /// The archive contradicts itself. The text says how.
    #[error("the archive is damaged: {0}: copy or download it again")]
    Damaged(String),
    /// The bundle at this path unpacks to more than 256 MiB.
    #[error(
        "{0} unpacks to more than the limit of {limit} MiB: \
         if you trust the archive, unzip it and use that file",
        limit = MAX_BUNDLE_BYTES >> 20
    )]
    TooLarge(String),
    /// No bundle was found, but the file at this path could not be looked into.
    #[error(
        "{0} is encrypted, or compressed with something other than Deflate: \
         unzip the bundle, and use that file"
    )]
    Unreadable(String),
}

/// The one Hermes bytecode file in an `.apk`, `.aab` or `.ipa`. Bytecode itself is its own bundle,
/// so this can go in front of any function that reads bytecode.
///
/// ```
/// let file = minihbc::compile(b"print(1)", &Default::default())?.bytecode;
/// let bundle = minihbc::find_bundle(&file)?;
/// minihbc::verify(&bundle.bytecode)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find_bundle(file: &[u8]) -> Result<Bundle<'_>, BundleError> {
    if file.starts_with(&MAGIC) {
        return Ok(Bundle { path: None, bytecode: file.into() });
    }
    if !ZIP_STARTS.iter().any(|start| file.starts_with(start)) {
        return Err(BundleError::UnknownFormat);
    }
    let archive = ZipArchive::from_slice(file).map_err(|_| cut_short())?;
    // In what is left of a cut download, the last directory may be that of an archive inside it.
    if file.iter().skip(archive.end_offset() as usize).any(|&byte| byte != 0) {
        return Err(cut_short());
    }

    let (mut bundles, mut unreadable) = (Vec::new(), None);
    let mut unclaimed = file.len();
    for record in archive.entries() {
        let record = record.map_err(|_| damaged("its list of files cannot be read"))?;
        let Ok(stored) = archive.get_entry(record.wayfinder()) else {
            return Err(damaged(format_args!("{} is not where it should be", path(&record))));
        };
        let entry = Entry { record, data: stored.data() };
        // Files that shared their bytes could make a small archive take hours.
        unclaimed =
            unclaimed.checked_sub(entry.data.len()).ok_or_else(|| damaged("its files overlap"))?;
        if !entry.is_readable() {
            unreadable.get_or_insert_with(|| path(&entry.record));
        } else if entry.is_bytecode()? {
            bundles.push(entry);
        }
    }
    match &bundles[..] {
        [] => Err(unreadable.map_or(BundleError::Missing, BundleError::Unreadable)),
        [only] => Ok(Bundle { path: Some(path(&only.record)), bytecode: only.unpack()?.into() }),
        all => Err(BundleError::Several(all.iter().map(|it| path(&it.record)).collect())),
    }
}

/// One file of an archive.
struct Entry<'a> {
    record: ZipFileHeaderRecord<'a>,
    data: &'a [u8],
}

impl Entry<'_> {
    fn is_stored(&self) -> bool {
        self.record.compression_method() == CompressionMethod::STORE
    }

    fn is_readable(&self) -> bool {
        let is_deflated = self.record.compression_method() == CompressionMethod::DEFLATE;
        (self.is_stored() || is_deflated) && !self.record.flags().is_encrypted()
    }

    /// Unpacks only the first bytes, so the size of the app's other files does not matter.
    fn is_bytecode(&self) -> Result<bool, BundleError> {
        if self.is_stored() || self.data.is_empty() {
            return Ok(self.data.starts_with(&MAGIC));
        }
        let (mut start, data) = ([0; MAGIC.len()], iter::once(self.data));
        let (has_zlib_header, ignores_adler32) = (false, true);
        match inflate::decompress_slice_iter_to_slice(
            &mut start,
            data,
            has_zlib_header,
            ignores_adler32,
        ) {
            Ok(_) | Err(TINFLStatus::HasMoreOutput) => Ok(start == MAGIC),
            Err(_) => Err(self.damaged("cannot be unpacked")),
        }
    }

    fn unpack(&self) -> Result<Vec<u8>, BundleError> {
        let size = self.record.uncompressed_size_hint();
        if size > MAX_BUNDLE_BYTES {
            return Err(BundleError::TooLarge(path(&self.record)));
        }
        let bytes = if self.is_stored() {
            self.data.to_vec()
        } else {
            match inflate::decompress_to_vec_with_limit(self.data, size as usize) {
                Ok(bytes) => bytes,
                Err(error) if error.status == TINFLStatus::HasMoreOutput => {
                    return Err(self.damaged("unpacks past its stated size"));
                }
                Err(_) => return Err(self.damaged("cannot be unpacked")),
            }
        };
        if bytes.len() as u64 != size || rawzip::crc32(&bytes) != self.record.crc32() {
            return Err(self.damaged("does not match its size and checksum"));
        }
        Ok(bytes)
    }

    fn damaged(&self, how: &str) -> BundleError {
        damaged(format_args!("{} {how}", path(&self.record)))
    }
}

fn path(record: &ZipFileHeaderRecord) -> String {
    clipped(String::from_utf8_lossy(record.file_path().as_bytes()).chars(), MAX_PATH_CHARS)
}

fn list(paths: &[String]) -> String {
    let more = if paths.len() > MAX_LISTED_PATHS { ", ..." } else { "" };
    paths[..paths.len().min(MAX_LISTED_PATHS)].join(", ") + more
}

fn damaged(how: impl Display) -> BundleError {
    BundleError::Damaged(how.to_string())
}

fn cut_short() -> BundleError {
    damaged("it does not end with its list of files, so it may be truncated")
}
