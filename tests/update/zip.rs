//! Writes zip archives in the ways that the tools of Android and iOS do, and in some wrong ways.

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub is_deflated: bool,
    /// The sizes and the checksum follow the data, as in an `.aab` or an `.ipa`.
    pub has_descriptors: bool,
    pub is_zip64: bool,
    /// As in an `.apk`: the data is aligned, and a signing block lies before the directory.
    pub is_signed: bool,
}

impl Style {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..16).map(|bits| Self {
            is_deflated: bits & 1 != 0,
            has_descriptors: bits & 2 != 0,
            is_zip64: bits & 4 != 0,
            is_signed: bits & 8 != 0,
        })
    }
}

/// The offsets of some fields in a record of the directory.
pub mod field {
    pub const FLAGS: usize = 8;
    pub const METHOD: usize = 10;
    pub const PACKED_SIZE: usize = 20;
    pub const SIZE: usize = 24;
    pub const OFFSET: usize = 42;
}

/// Overwrites a field in the directory's last record.
pub fn with_field(archive: &[u8], field: usize, value: &[u8]) -> Vec<u8> {
    let record = memchr::memmem::rfind(archive, b"PK\x01\x02").unwrap();
    let mut archive = archive.to_vec();
    archive[record + field..][..value.len()].copy_from_slice(value);
    archive
}

/// Each number in as many bytes as `widths` says.
fn numbers<const N: usize>(widths: [usize; N], values: [usize; N]) -> Vec<u8> {
    let bytes = |(width, value)| (value as u64).to_le_bytes().into_iter().take(width);
    widths.into_iter().zip(values).flat_map(bytes).collect()
}

pub fn archive(style: Style, files: &[(&str, &[u8])]) -> Vec<u8> {
    // In zip64, a field of all ones says that the value is elsewhere.
    let narrow = |value| if style.is_zip64 { usize::MAX } else { value };
    let (mut bytes, mut directory) = (Vec::new(), Vec::new());
    for &(name, contents) in files {
        let is_deflated = style.is_deflated && !name.ends_with('/');
        let data = match is_deflated {
            true => miniz_oxide::deflate::compress_to_vec(contents, 1),
            false => contents.to_vec(),
        };
        let (offset, size, packed) = (bytes.len(), contents.len(), data.len());
        let crc = rawzip::crc32(contents) as usize;
        let (flags, method) = (8 * style.has_descriptors as usize, 8 * is_deflated as usize);
        let kind = numbers([2, 2, 2, 4], [45, flags, method, 0]);
        let sizes = numbers([4; 3], [crc, narrow(packed), narrow(size)]);
        let mut extra = Vec::new();
        if style.is_zip64 {
            extra = numbers([2, 2, 8, 8, 8], [1, 24, size, packed, offset]);
        }

        let rest = numbers([2, 2, 2, 8, 4], [name.len(), extra.len(), 0, 0, narrow(offset)]);
        let record = [b"PK\x01\x02\x2d\x03", &kind[..], &sizes, &rest, name.as_bytes(), &extra];
        directory.extend(record.concat());

        if style.is_signed {
            let start = offset + 30 + name.len();
            extra.resize((start + extra.len()).next_multiple_of(64) - start, 0);
        }
        let sizes = if style.has_descriptors { vec![0; 12] } else { sizes };
        let lengths = numbers([2, 2], [name.len(), extra.len()]);
        let header = [b"PK\x03\x04", &kind[..], &sizes, &lengths, name.as_bytes(), &extra];
        bytes.extend(header.concat());
        bytes.extend(data);
        if style.has_descriptors {
            let width = if style.is_zip64 { 8 } else { 4 };
            bytes.extend(b"PK\x07\x08");
            bytes.extend(numbers([4, width, width], [crc, packed, size]));
        }
    }
    if style.is_signed {
        bytes.extend(numbers([8, 8, 4, 8, 8], [44, 12, 0x7109_871a, 0, 44]));
        bytes.extend(b"APK Sig Block 42");
    }

    let (count, size, start) = (files.len(), directory.len(), bytes.len());
    bytes.extend(directory);
    if style.is_zip64 {
        bytes.extend(b"PK\x06\x06");
        bytes.extend(numbers([8, 2, 2, 8, 8, 8, 8, 8], [44, 45, 45, 0, count, count, size, start]));
        bytes.extend(b"PK\x06\x07");
        bytes.extend(numbers([4, 8, 4], [0, start + size, 1]));
    }
    let [count, size, start] = [count, size, start].map(narrow);
    bytes.extend(b"PK\x05\x06");
    bytes.extend(numbers([4, 2, 2, 4, 4, 2], [0, count, count, size, start, 7]));
    bytes.extend(b"comment");
    bytes
}
