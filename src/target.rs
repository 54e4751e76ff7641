//! The bytecode versions that minihbc writes, and what each one's VM can do.
//! Other modules ask for a capability, never for a version number.

use std::{fmt, str::FromStr};

/// A Hermes bytecode version. A VM runs only the version it was built for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Target {
    /// React Native 0.70.
    Hbc89,
    /// React Native 0.73 to 0.83.
    Hbc96,
    /// React Native 0.84 to 0.87.
    Hbc98,
    /// React Native 0.88 and 0.89.
    #[default]
    Hbc99,
}

impl Target {
    /// Every target, oldest first.
    pub const ALL: &'static [Target] = &[Self::Hbc89, Self::Hbc96, Self::Hbc98, Self::Hbc99];

    /// The number in a file's header.
    pub const fn version(self) -> u32 {
        match self {
            Self::Hbc89 => 89,
            Self::Hbc96 => 96,
            Self::Hbc98 => 98,
            Self::Hbc99 => 99,
        }
    }

    /// The target with this number, if minihbc has one.
    pub fn from_version(version: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|target| target.version() == version)
    }

    /// Class definitions, private symbols, `super` and `ToPropertyKey` have instructions.
    pub(crate) fn has_class_instructions(self) -> bool {
        self.family() == Family::Static
    }

    /// A literal's values, `undefined` among them, and small indices are reached without a key.
    pub(crate) fn has_direct_slots(self) -> bool {
        self.family() == Family::Static
    }

    /// An object literal names its keys through a table of shapes.
    pub(crate) fn has_shapes(self) -> bool {
        self.family() == Family::Static
    }

    /// Stores and deletes say whether they are strict, where others leave it to the function.
    pub(crate) fn has_strictness_in_opcodes(self) -> bool {
        self.family() == Family::Static
    }

    /// A function whose name has a string ID above 255 needs a large header.
    pub(crate) fn has_one_byte_function_names(self) -> bool {
        self.family() == Family::Static
    }

    /// "No cache" is index 0, not index 255.
    pub(crate) fn reserves_cache_zero(self) -> bool {
        self.family() == Family::Classic
    }

    /// A `switch` on strings is one instruction.
    pub(crate) fn has_string_switch(self) -> bool {
        self.family() == Family::Static
    }

    /// Two values that are known to be strings are joined with no checks.
    pub(crate) fn has_string_add(self) -> bool {
        self.family() == Family::Static
    }

    /// `x >>> 0` is one instruction.
    pub(crate) fn has_to_uint32(self) -> bool {
        self >= Self::Hbc99
    }

    /// `typeof x === "string"` is one instruction.
    pub(crate) fn has_type_tests(self) -> bool {
        self.family() == Family::Static
    }

    /// A jump can test whether a value is a certain built-in function.
    pub(crate) fn has_builtin_tests(self) -> bool {
        self.family() == Family::Static
    }

    /// A named property can be read for another receiver, through an inline cache.
    pub(crate) fn has_cached_receivers(self) -> bool {
        self.family() == Family::Static
    }

    /// The VM saves and restores a generator's registers itself.
    pub(crate) fn has_native_generators(self) -> bool {
        self.family() == Family::Classic
    }

    /// An environment's parent can be another environment of the same function.
    pub(crate) fn has_inner_environments(self) -> bool {
        self >= Self::Hbc96
    }

    /// An environment's size is always an operand, and never in a function's header.
    pub(crate) fn has_sized_environments(self) -> bool {
        self.family() == Family::Static
    }

    pub(crate) fn has_closures_without_environment(self) -> bool {
        self.family() == Family::Static
    }

    /// An instruction finds the parent of any environment, not only of the closure's.
    pub(crate) fn can_climb_from_any_environment(self) -> bool {
        self.family() == Family::Static
    }

    /// `~object` calls `valueOf` only once.
    pub(crate) fn has_exact_bit_not(self) -> bool {
        self >= Self::Hbc96
    }

    /// The VM can be started without `Promise`, and then refuses a file with an async function.
    pub(crate) fn has_optional_promises(self) -> bool {
        self.family() == Family::Classic
    }

    /// `delete a.b` has an instruction that names `b`.
    pub(crate) fn has_delete_by_id(self) -> bool {
        self.family() == Family::Classic
    }

    /// The VM can keep what Metro's `require` returns.
    pub(crate) fn has_module_cache(self) -> bool {
        self.family() == Family::Static
    }

    /// How many registers after a call's arguments the VM fills in for the callee.
    pub(crate) fn call_header_registers(self) -> u32 {
        if self.family() == Family::Static { 7 } else { 6 }
    }

    pub(crate) const fn family(self) -> Family {
        match self {
            Self::Hbc89 | Self::Hbc96 => Family::Classic,
            Self::Hbc98 | Self::Hbc99 => Family::Static,
        }
    }
}

/// Versions of one family share a file layout and nearly all of their opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// HBC 89 and 96.
    Classic,
    /// HBC 98 and 99, from the Static Hermes line.
    Static,
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.version().fmt(f)
    }
}

/// Text that names no [`Target`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown target {0:?}: the bytecode versions are 89, 96, 98 and 99")]
pub struct UnknownTarget(String);

impl FromStr for Target {
    type Err = UnknownTarget;

    fn from_str(text: &str) -> Result<Self, UnknownTarget> {
        let target = text.parse().ok().and_then(Self::from_version);
        target.ok_or_else(|| UnknownTarget(text.to_owned()))
    }
}
