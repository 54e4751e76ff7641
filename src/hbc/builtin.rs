//! The VM's own functions, which `CallBuiltin` and `GetBuiltinClosure` reach by number, whatever a
//! program has done to the globals. The numbers differ between targets, but not between the React
//! Native releases of one target.

use super::opcode::TARGET_COUNT;
use crate::Target;

macro_rules! builtins {
    ($($(#[$doc:meta])* $name:ident $numbers:tt $($object:ident.$method:ident)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $name,)*
        }

        /// Indexed by `Builtin`.
        const NUMBERS: &[(Builtin, [u8; TARGET_COUNT])] = &[$((Builtin::$name, $numbers),)*];

        impl Builtin {
            /// The variant that is spelled so.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }

            /// The one that scripts know as `object.method`.
            pub fn public(object: &str, method: &str) -> Option<Self> {
                match (object, method) {
                    $($((stringify!($object), stringify!($method)) => Some(Self::$name),)?)*
                    _ => None,
                }
            }
        }
    };
}

const ABSENT: u8 = u8::MAX;

builtins! {
    /// The original `Symbol`.
    Symbol [ABSENT, ABSENT, 0, 0],
    ArrayIsArray [0, 0, 2, 2] Array.isArray,
    DateUtc [1, 1, 3, 3] Date.UTC,
    DateParse [2, 2, 4, 4] Date.parse,
    JsonParse [3, 3, 5, 5] JSON.parse,
    JsonStringify [4, 4, 6, 6] JSON.stringify,
    MathAbs [5, 5, 7, 7] Math.abs,
    MathAcos [6, 6, 8, 8] Math.acos,
    MathAsin [7, 7, 9, 9] Math.asin,
    MathAtan [8, 8, 10, 10] Math.atan,
    MathAtan2 [9, 9, 11, 11] Math.atan2,
    MathCeil [10, 10, 12, 12] Math.ceil,
    MathCos [11, 11, 13, 13] Math.cos,
    MathExp [12, 12, 14, 14] Math.exp,
    MathFloor [13, 13, 15, 15] Math.floor,
    MathHypot [14, 14, 16, 16] Math.hypot,
    MathImul [15, 15, 17, 17] Math.imul,
    MathLog [16, 16, 18, 18] Math.log,
    MathMax [17, 17, 19, 19] Math.max,
    MathMin [18, 18, 20, 20] Math.min,
    MathPow [19, 19, 21, 21] Math.pow,
    MathRound [20, 20, 22, 22] Math.round,
    MathSin [21, 21, 23, 23] Math.sin,
    MathSqrt [22, 22, 24, 24] Math.sqrt,
    MathTan [23, 23, 25, 25] Math.tan,
    MathTrunc [24, 24, 26, 26] Math.trunc,
    ObjectCreate [25, 25, 27, 27] Object.create,
    ObjectDefineProperties [26, 26, 28, 28] Object.defineProperties,
    ObjectDefineProperty [27, 27, 29, 29] Object.defineProperty,
    ObjectFreeze [28, 28, 30, 30] Object.freeze,
    ObjectGetOwnPropertyDescriptor [29, 29, 31, 31] Object.getOwnPropertyDescriptor,
    ObjectGetOwnPropertyNames [30, 30, 32, 32] Object.getOwnPropertyNames,
    ObjectGetPrototypeOf [31, 31, 33, 33] Object.getPrototypeOf,
    ObjectIsExtensible [32, 32, 34, 34] Object.isExtensible,
    ObjectIsFrozen [33, 33, 35, 35] Object.isFrozen,
    ObjectKeys [34, 34, 36, 36] Object.keys,
    ObjectSeal [35, 35, 37, 37] Object.seal,
    StringFromCharCode [36, 36, 38, 38] String.fromCharCode,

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
