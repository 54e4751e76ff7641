//! The letters after a regex literal → [`Flags`] → the byte in the bytecode's header.
//! The VM ignores the letters: that byte both steers matching and answers `regex.flags`.

use super::RegexError;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flags {
    pub has_indices: bool,
    pub global: bool,
    pub ignore_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    /// Set by `u` and by `v`.
    pub unicode: bool,
    pub unicode_sets: bool,
    pub sticky: bool,
}

impl Flags {
    pub fn parse(letters: &str) -> Result<Self, RegexError> {
        let mut flags = Self::default();
        for letter in letters.chars() {
            let flag = match letter {
                'd' => &mut flags.has_indices,
                'g' => &mut flags.global,
                'i' => &mut flags.ignore_case,
                'm' => &mut flags.multiline,
                's' => &mut flags.dot_all,
                'u' => &mut flags.unicode,
                'v' => &mut flags.unicode_sets,
                'y' => &mut flags.sticky,
                _ => return Err(RegexError::syntax(&format!("unknown flag `{letter}`"))),
            };
            if *flag {
                return Err(RegexError::syntax(&format!("repeated flag `{letter}`")));
            }
            *flag = true;
        }
        if flags.unicode && flags.unicode_sets {
            return Err(RegexError::syntax("the flags `u` and `v` exclude each other"));
        }
        flags.unicode |= flags.unicode_sets;
        Ok(flags)
    }

    pub fn header_byte(self) -> u8 {
        u8::from(self.ignore_case)
            | u8::from(self.global) << 1
            | u8::from(self.multiline) << 2
            | u8::from(self.unicode) << 3
            | u8::from(self.dot_all) << 4
            | u8::from(self.sticky) << 5
            | u8::from(self.has_indices) << 6
    }
}
