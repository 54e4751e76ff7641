//! The platforms that get a package, as Node, Rust and a binary's header name them.

use std::{env, fmt};

use clap::ValueEnum;

/// The minor version, as in CentOS 7. Rust's own library goes no lower.
pub const OLDEST_GLIBC: u32 = 17;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Platform {
    LinuxX64,
    LinuxArm64,
    DarwinArm64,
    DarwinX64,
    Win32X64,
}

impl Platform {
    pub fn host() -> Option<Self> {
        match (env::consts::OS, env::consts::ARCH) {
            ("linux", "x86_64") => Some(Self::LinuxX64),
            ("linux", "aarch64") => Some(Self::LinuxArm64),
            ("macos", "aarch64") => Some(Self::DarwinArm64),
            ("macos", "x86_64") => Some(Self::DarwinX64),
            ("windows", "x86_64") => Some(Self::Win32X64),
            _ => None,
        }
    }

    /// By the format's magic number, and the field that names the processor.
    pub fn of_binary(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x7F, b'E', b'L', b'F', ..] => match bytes.get(18..20)? {
                [0x3E, 0] => Some(Self::LinuxX64),
                [0xB7, 0] => Some(Self::LinuxArm64),
                _ => None,
            },
            [0xCF, 0xFA, 0xED, 0xFE, 0x0C, 0, 0, 1, ..] => Some(Self::DarwinArm64),
            [0xCF, 0xFA, 0xED, 0xFE, 0x07, 0, 0, 1, ..] => Some(Self::DarwinX64),
            [b'M', b'Z', ..] => {
                let header = u32::from_le_bytes(*bytes.get(0x3C..)?.first_chunk()?) as usize;
                bytes.get(header..)?.starts_with(b"PE\0\0\x64\x86").then_some(Self::Win32X64)
            }
            _ => None,
        }
    }

    /// Node's `process.platform`.
    pub fn os(self) -> &'static str {
        match self {
            Self::LinuxX64 | Self::LinuxArm64 => "linux",
            Self::DarwinArm64 | Self::DarwinX64 => "darwin",
            Self::Win32X64 => "win32",
        }
    }

    /// Node's `process.arch`.
    pub fn cpu(self) -> &'static str {
        match self {
            Self::LinuxX64 | Self::DarwinX64 | Self::Win32X64 => "x64",
            Self::LinuxArm64 | Self::DarwinArm64 => "arm64",
        }
    }

    pub fn rust_target(self) -> &'static str {
        match self {
            Self::LinuxX64 => "x86_64-unknown-linux-gnu",
            Self::LinuxArm64 => "aarch64-unknown-linux-gnu",
            Self::DarwinArm64 => "aarch64-apple-darwin",
            Self::DarwinX64 => "x86_64-apple-darwin",
            // Microsoft's linker runs only on Windows.
            Self::Win32X64 if cfg!(windows) => "x86_64-pc-windows-msvc",
            Self::Win32X64 => "x86_64-pc-windows-gnu",
        }
    }

    pub fn program(self) -> &'static str {
        if self == Self::Win32X64 { "minihbc.exe" } else { "minihbc" }
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.os(), self.cpu())
    }
}

/// The highest minor version among the symbol versions, such as `GLIBC_2.34`, that a binary names.
pub fn glibc_needed_by(bytes: &[u8]) -> Option<u32> {
    const PREFIX: &[u8] = b"GLIBC_2.";
    let minor_at = |start: usize| {
        let digits = bytes[start + PREFIX.len()..].split(|byte| !byte.is_ascii_digit()).next()?;
        str::from_utf8(digits).ok()?.parse().ok()
    };
    memchr::memmem::find_iter(bytes, PREFIX).filter_map(minor_at).max()
}
