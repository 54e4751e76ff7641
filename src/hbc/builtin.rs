//! The VM's private helper functions, which `CallBuiltin` and `GetBuiltinClosure` reach by
//! number. The numbers differ between targets.

use super::opcode::TARGET_COUNT;
use crate::Target;

macro_rules! builtins {
    ($($(#[$doc:meta])* $name:ident $numbers:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $name,)*
        }

        /// Indexed by `Builtin`.
        const NUMBERS: &[(Builtin, [u8; TARGET_COUNT])] = &[$((Builtin::$name, $numbers),)*];
    };
}

const ABSENT: u8 = u8::MAX;

builtins! {
    /// Sets a prototype, and ignores failure.
    SilentSetPrototypeOf [37, 37, 39, 39],
    /// The cached strings array of a tagged template.
    GetTemplateObject [39, 39, 41, 41],
    /// Throws a `TypeError` with a given message unless a value is an object.
    EnsureObject [40, 40, 42, 42],
    /// A property that must be callable, or else null or undefined.
    GetMethod [41, 41, 43, 43],
    ThrowTypeError [42, 42, 44, 44],
    ThrowReferenceError [ABSENT, ABSENT, 45, 45],
    /// Makes the next yield pass its result object on as it is, for `yield*`.
    GeneratorSetDelegated [43, 43, ABSENT, ABSENT],
    /// Object spread and object rest.
    CopyDataProperties [44, 44, 46, 46],
    /// The caller's arguments from an index on, as an array.
    CopyRestArgs [45, 45, 47, 47],
    /// Appends an iterable to an array, and returns the next index.
    ArraySpread [46, 46, 48, 48],
    /// Calls or constructs with an array of arguments.
    Apply [47, 47, 49, 49],
    /// Calls with the caller's own arguments.
    ApplyArguments [ABSENT, ABSENT, 50, 50],
    /// Constructs with an array of arguments and a given `new.target`.
    ApplyWithNewTarget [ABSENT, ABSENT, 51, 51],
    ExponentiationOperator [49, 49, 53, 53],
    /// Gives a regex the names of its groups.
    InitRegexNamedGroups [ABSENT, 50, 54, 54],
    /// Names a function after a computed key.
    SetFunctionName [ABSENT, ABSENT, ABSENT, 55],
    /// The original `Function.prototype.apply`.
    FunctionPrototypeApply [ABSENT, ABSENT, 55, 56],
    /// The original `Function.prototype.call`.
    FunctionPrototypeCall [ABSENT, ABSENT, 56, 57],
    /// Drives a generator as an async function. It is JavaScript, so only
    /// `GetBuiltinClosure` reaches it.
    SpawnAsync [50, 52, 57, 58],
}

impl Builtin {
    pub fn number(self, target: Target) -> Option<u8> {
        Some(NUMBERS[self as usize].1[target as usize]).filter(|&number| number != ABSENT)
    }

    pub fn from_number(number: u8, target: Target) -> Option<Self> {
        let mut builtins = NUMBERS.iter().map(|&(builtin, _)| builtin);
        builtins.find(|builtin| builtin.number(target) == Some(number))
    }
}
