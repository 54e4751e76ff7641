//! What an instruction can do. Each comment lists the register arguments in brackets.

use super::{Builtin, FunctionId, FunctionKind, Label, ScopeId, VariableId};
use crate::strings::LiteralString;

// With a tag of its own, apart from that of `Constant`, a `match` takes fewer instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Op {
    Const(Constant),
    /// One of the function's `bigints`.
    BigInt(u32),
    /// One of the function's `regexes`.
    RegExp(u32),
    /// A number that no other tagged template has. Linking turns it into a `Const`.
    TemplateSite,
    /// `[value]`
    Move,
    /// `[value]`
    Unary(UnaryOp),
    /// `[left, right]`
    Binary(BinaryOp, Operands),
    /// `[value]`
    TypeOfIs(TypeSet),

    GlobalObject,
    /// An argument of this call, where 0 is `this`.
    Param(u32),
    /// `this`, boxed or replaced by the global object.
    SloppyThis,
    NewTarget,
    /// `[arguments]`, which stays `undefined` until the object is needed.
    ArgumentsLength,
    /// `[key, arguments]`
    ArgumentsElement,
    /// `[arguments]` becomes a real object.
    ReifyArguments,

    // Shared variables, until `opt::environments` has given each its place.
    /// Makes a scope's variables afresh, all `undefined`.
    EnterScope(ScopeId),
    /// Gives the next pass of a `for (let …)` its own copy of the scope's variables.
    RenewScope(ScopeId),
    /// `is_initialized` says that a store other than a reset has certainly run.
    LoadVariable {
        variable: VariableId,
        is_initialized: bool,
    },
    /// `[value]`. A reset gives the variable the value that it has before its declaration runs.
    StoreVariable {
        variable: VariableId,
        is_reset: bool,
    },
    /// The runtime helper in this slot of [`ScopeId::RUNTIME`].
    Helper(u8),
    /// What the next `Keep` was given in an earlier call, or else `undefined`.
    LoadKept,
    /// `[value]`, which is kept only if the closure has an environment to keep it in.
    Keep,
    /// Opens the body of a generator that the VM cannot suspend, which keeps its state and its
    /// saved registers in these two variables.
    StartStateMachine([VariableId; 2]),

    // Environments, from then on.
    /// The environment of this closure, or one that many levels above it.
    OuterEnvironment(u8),
    /// `[environment]`: the one that many levels above it.
    EnvironmentAbove(u8),
    /// A new environment of this size, below the closure's.
    FunctionEnvironment(u32),
    /// `[parent]`
    InnerEnvironment(u32),
    /// A new environment with no parent.
    RootEnvironment(u32),
    /// In top-level code, the environment of [`ScopeId::RUNTIME`]. Linking makes it.
    RuntimeEnvironment,
    /// `[environment]`. Linking turns it into a `Closure`.
    Stub(Stub),
    /// `[environment]`. A stable slot does not change again while this call runs.
    LoadSlot {
        slot: u16,
        stable: bool,
    },
    /// `[environment, value]`
    StoreSlot {
        slot: u16,
        stable: bool,
    },
    /// `[environment, value]`, where the value is not on the heap.
    StoreNonPointer(u16),

    DeclareGlobal(LiteralString),
    /// `[global]`, throwing if there is no such variable.
    GetGlobal(LiteralString),
    /// `[global, value]`, throwing if there is no such variable.
    PutGlobal(LiteralString),
    /// `[object]`
    GetById(LiteralString),
    /// `[object]`
    GetByIndex(u8),
    /// `[object, key]`
    GetByVal,
    /// `[object, key, receiver]`
    GetWithReceiver,
    /// `[object, receiver]`
    GetByIdWithReceiver(LiteralString),
    /// `[object, value]`
    PutById(LiteralString, Mode),
    /// `[object, key, value]`
    PutByVal(Mode),
    /// `[object, key, value, receiver]`
    PutWithReceiver,
    /// `[object, key]`
    Delete,
    /// `[object]`
    DeleteById(LiteralString),

    NewObject,
    /// `[prototype]`
    NewObjectWithParent,
    /// `count` keys, then as many values, from the function's `literals`. `[]` or `[prototype]`
    ObjectFromBuffer {
        start: u32,
        count: u16,
    },
    NewArray {
        length: u16,
    },
    /// The first `count` elements come from the function's `literals`.
    ArrayFromBuffer {
        start: u32,
        count: u16,
        length: u16,
    },
    /// `[scratch…]`: a large literal, made by one of the function's `data`. It writes them all.
    Data {
        index: u32,
        scratch: u8,
    },
    /// `[object, value]`, for a property that the object lacks, unless the VM has classes.
    DefineById(LiteralString),
    /// `[object, value]`
    DefineByIndex(u32),
    /// `[array, value]`, below the length that the array was made with.
    DefineElement(u16),
    /// `[object, value]`, replacing the nth value of an `ObjectFromBuffer`.
    DefineSlot(u16),
    /// `[object, value, key]`
    DefineByVal {
        enumerable: bool,
    },
    /// `[object, key, getter, setter]`
    DefineAccessor {
        enumerable: bool,
    },

    PrivateName(LiteralString),
    /// `[object, value, name]`
    AddPrivate,
    /// `[object, name]`
    GetPrivate,
    /// `[object, value, name]`
    PutPrivate,
    /// `[name, object]`
    HasPrivate,

    // These three get the environment as their first argument from `opt::environments`.
    Closure(FunctionId, FunctionKind),
    /// A generator object with this function as its body.
    Generator(FunctionId),
    /// `[prototype]` or `[parent, prototype]`; writes `prototype`.
    Class(FunctionId),
    BuiltinClosure(Builtin),

    /// `[callee, this, arguments…]`
    Call,
    /// `[callee, this, arguments…]`
    Construct,
    /// `[callee, new.target, this, arguments…]`
    ConstructSuper,
    /// `[require]`: `require(id)`, whose result the VM keeps for this Metro module.
    CallRequire(u32),
    /// `[arguments…]`
    CallBuiltin(Builtin),
    /// `[callee]`: the `this` for `Construct`.
    CreateThis,
    /// `[prototype, callee]`: the same, where the VM does not read `prototype` itself.
    CreateThisFrom,
    /// `[callee, new.target]`: the `this` for `ConstructSuper`.
    CreateThisForSuper,
    /// `[this, result]`: the result if it is an object, or else `this`.
    SelectObject,

    /// `[object, index, count]`: the keys for `for…in`, or `undefined`. Writes all three.
    EnumerateKeys,
    /// `[keys, object, count, index]`: the next key, or `undefined`. Advances `index`.
    NextKey,
    /// `[source]`: an iterator. Overwrites `source` with what `IteratorNext` needs.
    IteratorBegin,
    /// `[source, iterator]`: the next value. Sets `iterator` to `undefined` at the end.
    IteratorNext,
    /// `[iterator]`
    IteratorClose {
        ignore_errors: bool,
    },

    /// Opens the body of a native generator.
    StartGenerator,
    /// Comes before a native generator's `Return`.
    CompleteGenerator,
    Debugger,
    /// Lets a debugger or a time limit interrupt.
    AsyncBreakCheck,

    // These shape the control flow. Side by side, they are told from the rest by one comparison.
    /// `[value, is_return]`: gives what the generator is resumed with, or throws it, and writes
    /// `is_return`. A delegated value is a finished `{value, done}` object.
    Yield {
        delegated: bool,
    },
    /// The exception, as the first instruction of a handler.
    Catch,
    /// A removed instruction.
    Nop,
    Label(Label),
    /// From here to the next `Handler`, in code order, exceptions go to this label.
    Handler(Option<Label>),
    Jump(Label),
    /// Jumps if the test of the arguments gives `when`, and falls through if not.
    Branch {
        test: Test,
        when: bool,
        to: Label,
    },
    /// `[value]`, through one of the function's `jump_tables`.
    Switch(u32),
    /// `[value]`
    Return,
    /// `[value]`
    Throw,
}

/// Whether a store that fails throws. Only inlining gives it a mode other than its function's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Own,
    Sloppy,
    Strict,
}

/// A function of one instruction, for a VM that can only do this from a closure's own environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stub {
    /// Returns a new environment of this size.
    NewEnvironment(u32),
    /// Returns the environment this many levels up.
    EnvironmentAbove(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Undefined,
    Null,
    /// The value of a `let`, `const` or `class` before its declaration has run.
    Uninitialized,
    Bool(bool),
    Number(Number),
    String(LiteralString),
}

impl Constant {
    pub fn number(value: impl Into<f64>) -> Self {
        Self::Number(Number::new(value.into()))
    }
}

/// An `f64` that compares by its bits, so that `0` and `-0` differ. As bytes, it keeps [`Op`] small.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Number([u8; 8]);

impl Number {
    pub fn new(value: f64) -> Self {
        // The VM keeps pointers in the other NaNs, and hosts differ in which one arithmetic gives.
        let bits = if value.is_nan() { 0x7FF8 << 48 } else { value.to_bits() };
        Self(bits.to_le_bytes())
    }

    pub fn get(self) -> f64 {
        f64::from_le_bytes(self.0)
    }

    /// The value, if an `i32` holds it exactly.
    pub fn as_integer(self) -> Option<i32> {
        let integer = self.get() as i32;
        (f64::from(integer).to_bits() == self.get().to_bits()).then_some(integer)
    }
}

impl std::fmt::Debug for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.get())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Not,
    BitNot,
    TypeOf,
    Increment,
    Decrement,
    ToNumber,
    ToNumeric,
    ToInt32,
    ToUint32,
    /// Boxed or replaced by the global object, as a sloppy function sees its `this`.
    ToSloppyThis,
    ToPropertyKey,
    /// `"" + value`
    AddEmptyString,
    /// The prototype of an object that is no proxy.
    Parent,
    /// The value, unless it is [`Constant::Uninitialized`], which throws.
    CheckInitialized,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Equal,
    NotEqual,
    StrictEqual,
    StrictNotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    BitAnd,
    BitOr,
    BitXor,
    In,
    InstanceOf,
}

impl BinaryOp {
    /// Whether it makes a number from two numbers.
    pub fn is_arithmetic(self) -> bool {
        !self.is_comparison() && !matches!(self, Self::In | Self::InstanceOf)
    }

    /// Whether the VM can jump on it directly.
    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        matches!(
            self,
            Equal
                | NotEqual
                | StrictEqual
                | StrictNotEqual
                | Less
                | LessEqual
                | Greater
                | GreaterEqual
        )
    }
}

/// What is known of an operator's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operands {
    Any,
    Numbers,
    /// Numbers, booleans, `null` or `undefined`, which become numbers without running any code.
    Scalars,
    Strings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// `[value]`
    Truthy,
    /// `[value]`
    Undefined,
    /// `[left, right]`, with an equality or an ordering.
    Compare(BinaryOp, Operands),
    /// `[value]`
    TypeOf(TypeSet),
    /// `[value]`: is it this very function?
    Builtin(Builtin),
}

/// A set of the VM's types, with one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeSet(pub u16);

impl TypeSet {
    pub const UNDEFINED: Self = Self(1);
    /// Neither `null` nor a function.
    pub const OBJECT: Self = Self(1 << 1);
    pub const STRING: Self = Self(1 << 2);
    pub const SYMBOL: Self = Self(1 << 3);
    pub const BOOLEAN: Self = Self(1 << 4);
    pub const NUMBER: Self = Self(1 << 5);
    pub const BIGINT: Self = Self(1 << 6);
    pub const FUNCTION: Self = Self(1 << 7);
    pub const NULL: Self = Self(1 << 8);
    pub const NULLISH: Self = Self::UNDEFINED.union(Self::NULL);
    pub const ANY: Self = Self((1 << 9) - 1);

    /// In the order of their bits.
    const NAMES: [&str; 8] =
        ["undefined", "object", "string", "symbol", "boolean", "number", "bigint", "function"];

    /// The types for which `typeof` gives this name.
    pub fn named(name: &str) -> Option<Self> {
        let bit = 1 << Self::NAMES.iter().position(|known| *known == name)?;
        Some(Self(if name == "object" { bit | Self::NULL.0 } else { bit }))
    }

    /// What `typeof` gives, if this is one type other than `null`.
    pub fn name(self) -> Option<&'static str> {
        Self::NAMES
            .get(self.0.trailing_zeros() as usize)
            .copied()
            .filter(|_| self.0.is_power_of_two())
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn complement(self) -> Self {
        Self(!self.0 & Self::ANY.0)
    }
}

impl Op {
    /// How many arguments, counted from the last, are written.
    pub fn written_args(self) -> usize {
        match self {
            Self::EnumerateKeys => 3,
            Self::Data { scratch, .. } => scratch.into(),
            Self::ArgumentsElement
            | Self::ReifyArguments
            | Self::Class(_)
            | Self::NextKey
            | Self::IteratorBegin
            | Self::IteratorNext
            | Self::Yield { .. } => 1,
            _ => 0,
        }
    }

    /// How many of the written arguments, counted from the last, are not read first.
    pub fn output_args(self) -> usize {
        match self {
            Self::EnumerateKeys => 2,
            Self::Data { scratch, .. } => scratch.into(),
            Self::Class(_) | Self::Yield { .. } => 1,
            _ => 0,
        }
    }

    /// Whether it still has to learn where the shared variables live.
    pub fn awaits_layout(self) -> bool {
        matches!(
            self,
            Self::EnterScope(_)
                | Self::RenewScope(_)
                | Self::LoadVariable { .. }
                | Self::StoreVariable { .. }
                | Self::Helper(_)
                | Self::LoadKept
                | Self::Keep
                | Self::StartStateMachine(_)
                | Self::Closure(..)
                | Self::Generator(_)
                | Self::Class(_)
        )
    }

    /// Most instructions do not, and a walk that follows the control flow passes them at once.
    #[inline]
    pub fn shapes_flow(&self) -> bool {
        self.ends_block() || matches!(self, Self::Nop | Self::Label(_) | Self::Handler(_))
    }

    /// Whether, in a `try`, the handler has to be ready for it. `Catch` cannot throw, so no exception
    /// passes through one handler to the next. Nor can a pure instruction or a store to a slot, so a
    /// pass may put one anywhere. Any other may go only where one was already.
    #[inline]
    pub fn may_reach_handler(self) -> bool {
        !matches!(self, Self::Nop | Self::Label(_) | Self::Handler(_) | Self::Catch)
            && !matches!(self, Self::StoreSlot { .. } | Self::StoreNonPointer(_))
            && !self.is_pure()
    }

    /// Whether control never reaches the next instruction.
    pub fn is_terminator(self) -> bool {
        matches!(self, Self::Jump(_) | Self::Switch(_) | Self::Return | Self::Throw)
    }

    /// A `yield` ends its block so that liveness knows what it must keep.
    #[inline]
    pub fn ends_block(self) -> bool {
        self.is_terminator()
            || matches!(self, Self::Branch { .. } | Self::Catch | Self::Yield { .. })
    }

    /// Whether the same arguments give the same value throughout a call, with no effect.
    pub fn is_invariant(self) -> bool {
        matches!(
            self,
            Self::Const(_)
                | Self::GlobalObject
                | Self::OuterEnvironment(_)
                | Self::EnvironmentAbove(_)
                | Self::RuntimeEnvironment
                | Self::LoadSlot { stable: true, .. }
        )
    }

    /// Whether the same arguments always give the same number, with no effect.
    pub fn is_pure_arithmetic(self) -> bool {
        matches!(self, Self::Binary(_, Operands::Numbers | Operands::Scalars))
    }

    /// Whether the instruction can neither throw nor be noticed, except through its result.
    pub fn is_pure(self) -> bool {
        matches!(
            self,
            Self::Const(_)
                | Self::BigInt(_)
                | Self::RegExp(_)
                | Self::Move
                | Self::Unary(UnaryOp::Not | UnaryOp::TypeOf | UnaryOp::ToSloppyThis)
                | Self::Binary(BinaryOp::StrictEqual | BinaryOp::StrictNotEqual, _)
                | Self::Binary(_, Operands::Numbers | Operands::Scalars)
                | Self::TypeOfIs(_)
                | Self::GlobalObject
                | Self::Param(_)
                | Self::SloppyThis
                | Self::NewTarget
                | Self::OuterEnvironment(_)
                | Self::FunctionEnvironment(_)
                | Self::InnerEnvironment(_)
                | Self::RootEnvironment(_)
                | Self::EnvironmentAbove(_)
                | Self::RuntimeEnvironment
                | Self::LoadSlot { .. }
                | Self::NewObject
                | Self::ObjectFromBuffer { .. }
                | Self::NewArray { .. }
                | Self::ArrayFromBuffer { .. }
                | Self::Data { .. }
                | Self::Closure(..)
                | Self::Stub(_)
                | Self::Helper(_)
                | Self::LoadVariable { .. }
        )
    }

    /// Whether it does something else in a strict function than in a sloppy one.
    pub fn minds_strictness(self) -> bool {
        matches!(
            self,
            Self::PutGlobal(_)
                | Self::PutById(..)
                | Self::PutByVal(_)
                | Self::PutWithReceiver
                | Self::Delete
                | Self::DeleteById(_)
        )
    }

    /// The mode of a store that can take it along into another function.
    pub fn mode(mut self) -> Option<Mode> {
        self.mode_mut().copied()
    }

    pub fn mode_mut(&mut self) -> Option<&mut Mode> {
        match self {
            Self::PutById(_, mode) | Self::PutByVal(mode) => Some(mode),
            _ => None,
        }
    }

    /// Whether a stack trace can point at it.
    #[inline(always)]
    pub fn can_throw(self) -> bool {
        let is_silent = match self {
            Self::Branch { test: Test::Compare(operator, operands), .. } => {
                Self::Binary(operator, operands).is_pure()
            }
            Self::Label(_)
            | Self::Handler(_)
            | Self::Jump(_)
            | Self::Branch { .. }
            | Self::Switch(_) => true,
            Self::Return | Self::Catch | Self::SelectObject => true,
            Self::StoreSlot { .. }
            | Self::StoreNonPointer(_)
            | Self::DefineSlot(_)
            | Self::DefineElement(_) => true,
            _ => self.is_pure(),
        };
        !is_silent
    }

    /// Replaces each scope and each variable that it names.
    pub fn rename(
        &mut self,
        scope: impl Fn(ScopeId) -> ScopeId,
        variable: impl Fn(VariableId) -> VariableId,
    ) {
        match self {
            Self::EnterScope(id) | Self::RenewScope(id) => *id = scope(*id),
            Self::LoadVariable { variable: id, .. } | Self::StoreVariable { variable: id, .. } => {
                *id = variable(*id)
            }
            Self::StartStateMachine(ids) => *ids = ids.map(variable),
            _ => {}
        }
    }

    /// The function that this instruction makes an object from.
    pub fn function(mut self) -> Option<FunctionId> {
        self.function_mut().copied()
    }

    pub fn function_mut(&mut self) -> Option<&mut FunctionId> {
        match self {
            Self::Closure(id, _) | Self::Generator(id) | Self::Class(id) => Some(id),
            _ => None,
        }
    }
}
