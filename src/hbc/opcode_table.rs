//! Every opcode of every target, declared once: its numbers in HBC 89, 96, 98 and 99,
//! its operands, and either its effect or the narrower opcode that it widens.
//! An effect calls the operands a, b, c and so on.

use super::opcode::{Declaration, Operand::*};
use crate::Target;

macro_rules! number {
    (_) => {
        None
    };
    ($number:literal) => {
        Some($number)
    };
}

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

macro_rules! opcodes {
    ($(
        [$($number:tt)*] $name:ident($($operand:ident),*)
        $(before $changed:ident($($old_operand:ident),*))?
        $(widens $narrower:ident)? $($effect:literal)?;
    )*) => {
        /// An instruction of at least one target, under its name in Hermes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Opcode {
            $($(#[doc = concat!("`` ", $effect, " ``")])? $name,)*
        }

        /// Indexed by `Opcode`.
        pub(super) const DECLARATIONS: &[Declaration] = &[$(
            Declaration {
                opcode: Opcode::$name,
                name: stringify!($name),
                numbers: [$(number!($number)),*],
                operands: &[$($operand),*],
                before: optional!($((Target::$changed, &[$($old_operand),*]))?),
                narrower: optional!($(Opcode::$narrower)?),
            },
        )*];
    };
}

opcodes! {
    // Constants
    [116 118 147 147] LoadConstUndefined(R) "a = undefined";
    [117 119 148 148] LoadConstNull(R) "a = null";
    [118 120 149 149] LoadConstTrue(R) "a = true";
    [119 121 150 150] LoadConstFalse(R) "a = false";
    [115 117 146 146] LoadConstEmpty(R) "a = the marker of an uninitialised binding";
    [120 122 151 151] LoadConstZero(R) "a = 0";
    [108 110 139 139] LoadConstUInt8(R, U8) "a = b";
    [109 111 140 140] LoadConstInt(R, I32) "a = b";
    [110 112 141 141] LoadConstDouble(R, F64) "a = b";
    [113 115 144 144] LoadConstString(R, Str16) "a = b";
    [114 116 145 145] LoadConstStringLongIndex(R, Str32) widens LoadConstString;
    [111 113 142 142] LoadConstBigInt(R, BigInt16) "a = b";
    [112 114 143 143] LoadConstBigIntLongIndex(R, BigInt32) widens LoadConstBigInt;
    [  8   8  16  16] Mov(R, R) "a = b";
    [  9   9  17  17] MovLong(R32, R32) widens Mov;

    // Parameters, `this` and `arguments`
    [106 108 137 137] LoadParam(R, U8) "a = parameter b, where 0 is `this`";
    [107 109 138 138] LoadParamLong(R, U32) widens LoadParam;
    [122 124 153 153] LoadThisNS(R) "a = `this`, as sloppy code sees it";
    [121 123 152 152] CoerceThisNS(R, R) "a = b, turned into a sloppy `this`";
    [ 49  49  62  62] GetNewTarget(R) "a = new.target";
    [ 48  48  61  61] GetGlobalObject(R) "a = globalThis";
    [128 130 161 162] GetArgumentsLength(R, R) "a = arguments.length; b holds the object, if made";
    [127 129   _   _] GetArgumentsPropByVal(R, R, R)
                          "a = arguments[b]; c holds the object, if made";
    [  _   _ 159 160] GetArgumentsPropByValLoose(R, R, R)
                          "a = arguments[b] in sloppy code; c holds the object, if made";
    [  _   _ 160 161] GetArgumentsPropByValStrict(R, R, R)
                          "a = arguments[b] in strict code; c holds the object, if made";
    [129 131   _   _] ReifyArguments(R) "a = the arguments object, unless a has it already";
    [  _   _ 163 164] ReifyArgumentsLoose(R)
                          "a = a sloppy arguments object, unless a has it already";
    [  _   _ 162 163] ReifyArgumentsStrict(R)
                          "a = a strict arguments object, unless a has it already";

    // Conversions and unary operators
    [123 125 154 154] ToNumber(R, R) "a = +b";
    [124 126 155 155] ToNumeric(R, R) "a = b as a number or a bigint";
    [125 127 156 156] ToInt32(R, R) "a = b | 0";
    [  _   _   _ 157] ToUint32(R, R) "a = b >>> 0";
    [  _   _ 164 165] ToPropertyKey(R, R) "a = b as a property key";
    [126 128 157 158] AddEmptyString(R, R) "a = '' + b";
    [ 10  10  18  18] Negate(R, R) "a = -b";
    [ 11  11  19  19] Not(R, R) "a = !b";
    [ 12  12  20  20] BitNot(R, R) "a = ~b";
    [ 37  37  46  46] Inc(R, R) "a = b plus one";
    [ 38  38  47  47] Dec(R, R) "a = b minus one";
    [ 13  13  21  21] TypeOf(R, R) "a = typeof b";
    [  _   _  51  51] TypeOfIs(R, R, U16) "a = whether typeof b is in the bit set c";

    // Binary operators
    [ 22  22  30  30] Add(R, R, R) "a = b + c";
    [ 23  23  31  31] AddN(R, R, R) "a = b + c, both numbers";
    [  _   _  32  32] AddS(R, R, R) "a = b + c, both strings";
    [ 29  29  38  38] Sub(R, R, R) "a = b - c";
    [ 30  30  39  39] SubN(R, R, R) "a = b - c, both numbers";
    [ 24  24  33  33] Mul(R, R, R) "a = b * c";
    [ 25  25  34  34] MulN(R, R, R) "a = b * c, both numbers";
    [ 26  26  35  35] Div(R, R, R) "a = b / c";
    [ 27  27  36  36] DivN(R, R, R) "a = b / c, both numbers";
    [ 28  28  37  37] Mod(R, R, R) "a = b % c";
    [ 31  31  40  40] LShift(R, R, R) "a = b << c";
    [ 32  32  41  41] RShift(R, R, R) "a = b >> c";
    [ 33  33  42  42] URshift(R, R, R) "a = b >>> c";
    [ 34  34  43  43] BitAnd(R, R, R) "a = b & c";
    [ 36  36  45  45] BitOr(R, R, R) "a = b | c";
    [ 35  35  44  44] BitXor(R, R, R) "a = b ^ c";
    [ 14  14  22  22] Eq(R, R, R) "a = b == c";
    [ 16  16  24  24] Neq(R, R, R) "a = b != c";
    [ 15  15  23  23] StrictEq(R, R, R) "a = b === c";
    [ 17  17  25  25] StrictNeq(R, R, R) "a = b !== c";
    [ 18  18  26  26] Less(R, R, R) "a = b < c";
    [ 19  19  27  27] LessEq(R, R, R) "a = b <= c";
    [ 20  20  28  28] Greater(R, R, R) "a = b > c";
    [ 21  21  29  29] GreaterEq(R, R, R) "a = b >= c";
    [ 39  39  48  48] InstanceOf(R, R, R) "a = b instanceof c";
    [ 40  40  49  49] IsIn(R, R, R) "a = b in c";

    // Environments and bindings
    [ 50  50  66  66] CreateEnvironment(R, R, U32) before Hbc98(R)
                          "a = c new slots under b; before 98, the header's slots under the closure's";
    [  _  51   _   _] CreateInnerEnvironment(R, R, U32) "a = c new slots under environment b";
    [  _   _  64  64] CreateFunctionEnvironment(R, U8)
                          "a = b new slots under the closure's environment";
    [  _   _  65  65] CreateTopLevelEnvironment(R, U32) "a = b new slots with no parent";
    [ 41  41  53  53] GetEnvironment(R, R, U8) before Hbc98(R, U8)
                          "a = c levels above b; before 98, b levels above the closure's";
    [  _   _  52  52] GetParentEnvironment(R, U8) "a = b levels above the closure's environment";
    [  _   _  54  54] GetClosureEnvironment(R, R) "a = the environment that closure b captured";
    [ 46  46  59  59] LoadFromEnvironment(R, R, U8) "a = slot c of b";
    [ 47  47  60  60] LoadFromEnvironmentL(R, R, U16) widens LoadFromEnvironment;
    [ 42  42  55  55] StoreToEnvironment(R, U8, R) "slot b of a = c";
    [ 43  43  56  56] StoreToEnvironmentL(R, U16, R) widens StoreToEnvironment;
    [ 44  44  57  57] StoreNPToEnvironment(R, U8, R) "slot b of a = c, which is not on the heap";
    [ 45  45  58  58] StoreNPToEnvironmentL(R, U16, R) widens StoreNPToEnvironment;
    [ 51  52  67  67] DeclareGlobalVar(Str32) "var a, on the global object";
    [  _  53   _   _] ThrowIfHasRestrictedGlobalProperty(Str32)
                          "throw if a global `let a` is not allowed";
    [ 94  96 122 122] ThrowIfEmpty(R, R) "a = b, or throw if b is uninitialised";
    [  _   _ 123 123] ThrowIfUndefined(R, R) "a = b, or throw if b is undefined";
    [  _   _ 124 124] ThrowIfThisInitialized(R) "throw if super() has already set a";

    // Literals
    [  3   3   4   5] NewObject(R) "a = {}";
    [  4   4   5   6] NewObjectWithParent(R, R) "a = { __proto__: b }";
    [  1   1   1   1] NewObjectWithBuffer(R, U16, U16) before Hbc98(R, U16, U16, U16, U16)
                          "a = shape b with values c; before 98, room for b, c keys at d, values at e";
    [  2   2   2   2] NewObjectWithBufferLong(R, U32, U32) before Hbc98(R, U16, U16, U32, U32) widens NewObjectWithBuffer;
    [  _   _   3   3] NewObjectWithBufferAndParent(R, R, U32, U32)
                          "a = shape c with values d, inheriting from b";
    [  _   _   _   4] NewTypedObjectWithBuffer(R, R, U32, U32, U8)
                          "a = typed shape c with values d, inheriting from b; hidden if e";
    [  _   _  15   _] CacheNewObject(R, R, U32, U8)
                          "give a, the `this` of new.target b, shape c; cache d";
    [  7   7   8   9] NewArray(R, U16) "a = an array of length b";
    [  5   5   6   7] NewArrayWithBuffer(R, U16, U16, U16)
                          "a = an array of length b that starts with c values from d";
    [  6   6   7   8] NewArrayWithBufferLong(R, U16, U16, U32) widens NewArrayWithBuffer;
    [130 132 165 166] CreateRegExp(R, Str32, Str32, Regex32) "a = /b/c, compiled as d";

    // Reading properties
    [ 52  54  68  68] GetByIdShort(R, R, U8, Str8) "a = b.d; cache c";
    [ 53  55  69  69] GetById(R, R, U8, Str16) widens GetByIdShort;
    [ 54  56  70  70] GetByIdLong(R, R, U8, Str32) widens GetById;
    [ 55  57  72  72] TryGetById(R, R, U8, Str16) "a = b.d, or throw if it is missing; cache c";
    [ 56  58  73  73] TryGetByIdLong(R, R, U8, Str32) widens TryGetById;
    [  _   _  71  71] GetByIdWithReceiverLong(R, R, U8, R, Str32)
                          "a = b.e, with d as a getter's `this`; cache c";
    [ 71  73  93  93] GetByVal(R, R, R) "a = b[c]";
    [  _   _  94  94] GetByIndex(R, R, U8) "a = b[c]";
    [  _   _  95  95] GetByValWithReceiver(R, R, R, R) "a = b[c], with d as a getter's `this`";
    [  _   _  84  84] GetOwnBySlotIdx(R, R, U8) "a = property slot c of b";
    [  _   _  85  85] GetOwnBySlotIdxLong(R, R, U32) widens GetOwnBySlotIdx;
    [  _   _  63  63] LoadParentNoTraps(R, R) "a = the prototype of b, bypassing proxies";
    [  _   _ 173 174] TypedLoadParent(R, R) "a = the prototype of typed object b";

    // Assigning and deleting properties
    [ 57  59   _   _] PutById(R, R, U8, Str16) "a.d = b; cache c";
    [ 58  60   _   _] PutByIdLong(R, R, U8, Str32) widens PutById;
    [  _   _  74  74] PutByIdLoose(R, R, U8, Str16) "a.d = b in sloppy code; cache c";
    [  _   _  76  76] PutByIdLooseLong(R, R, U8, Str32) widens PutByIdLoose;
    [  _   _  75  75] PutByIdStrict(R, R, U8, Str16) "a.d = b in strict code; cache c";
    [  _   _  77  77] PutByIdStrictLong(R, R, U8, Str32) widens PutByIdStrict;
    [ 59  61   _   _] TryPutById(R, R, U8, Str16) "a.d = b, or throw if it is missing; cache c";
    [ 60  62   _   _] TryPutByIdLong(R, R, U8, Str32) widens TryPutById;
    [  _   _  78  78] TryPutByIdLoose(R, R, U8, Str16)
                          "a.d = b in sloppy code, or throw if it is missing; cache c";
    [  _   _  80  80] TryPutByIdLooseLong(R, R, U8, Str32) widens TryPutByIdLoose;
    [  _   _  79  79] TryPutByIdStrict(R, R, U8, Str16)
                          "a.d = b in strict code, or throw if it is missing; cache c";
    [  _   _  81  81] TryPutByIdStrictLong(R, R, U8, Str32) widens TryPutByIdStrict;
    [ 72  74   _   _] PutByVal(R, R, R) "a[b] = c";
    [  _   _  96  96] PutByValLoose(R, R, R) "a[b] = c in sloppy code";
    [  _   _  97  97] PutByValStrict(R, R, R) "a[b] = c in strict code";
    [  _   _  98  98] PutByValWithReceiver(R, R, R, R, U8)
                          "a[b] = c, with d as a setter's `this`; strict if e";
    [  _   _  82  82] PutOwnBySlotIdx(R, R, U8) "property slot c of a = b";
    [  _   _  83  83] PutOwnBySlotIdxLong(R, R, U32) widens PutOwnBySlotIdx;
    [ 69  71   _   _] DelById(R, R, Str16) "a = delete b.c";
    [ 70  72   _   _] DelByIdLong(R, R, Str32) widens DelById;
    [ 73  75  99  99] DelByVal(R, R, R, U8) before Hbc98(R, R, R)
                          "a = delete b[c]; from 98, strict if d";

    // Defining properties
    [ 61  63   _   _] PutNewOwnByIdShort(R, R, Str8) "define a.c = b, which a does not have yet";
    [ 62  64   _   _] PutNewOwnById(R, R, Str16) widens PutNewOwnByIdShort;
    [ 63  65   _   _] PutNewOwnByIdLong(R, R, Str32) widens PutNewOwnById;
    [ 64  66   _   _] PutNewOwnNEById(R, R, Str16) "define a.c = b, new and not enumerable";
    [ 65  67   _   _] PutNewOwnNEByIdLong(R, R, Str32) widens PutNewOwnNEById;
    [ 66  68   _   _] PutOwnByIndex(R, R, U8) "define a[c] = b";
    [ 67  69   _   _] PutOwnByIndexL(R, R, U32) widens PutOwnByIndex;
    [ 68  70   _   _] PutOwnByVal(R, R, R, U8) "define a[c] = b; enumerable if d";
    [ 74  76   _   _] PutOwnGetterSetterByVal(R, R, R, R, U8)
                          "define a[b] with getter c and setter d; enumerable if e";
    [  _   _  86  86] DefineOwnById(R, R, U8, Str16) "define a.d = b; cache c";
    [  _   _  87  87] DefineOwnByIdLong(R, R, U8, Str32) widens DefineOwnById;
    [  _   _  88  88] DefineOwnByIndex(R, R, U8) "define a[c] = b";
    [  _   _  89  89] DefineOwnByIndexL(R, R, U32) widens DefineOwnByIndex;
    [  _   _  90  90] DefineOwnInDenseArray(R, R, U8) "define a[c] = b, where array a has room";
    [  _   _  91  91] DefineOwnInDenseArrayL(R, R, U16) widens DefineOwnInDenseArray;
    [  _   _  92  92] DefineOwnByVal(R, R, R, U8) "define a[c] = b; enumerable if d";
    [  _   _ 103 103] DefineOwnGetterSetterByVal(R, R, R, R, U8)
                          "define a[b] with getter c and setter d; enumerable if e";

    // Private names
    [  _   _ 158 159] CreatePrivateName(R, Str32) "a = a new private name, described as b";
    [  _   _ 100 100] AddOwnPrivateBySym(R, R, R) "define a.#c = b, which a does not have yet";
    [  _   _ 101 101] GetOwnPrivateBySym(R, R, U8, R) "a = b.#d; cache c";
    [  _   _ 102 102] PutOwnPrivateBySym(R, R, U8, R) "a.#d = b; cache c";
    [  _   _  50  50] PrivateIsIn(R, R, R, U8) "a = #b in c; cache d";

    // The arrays of typed JavaScript
    [  _   _   9  10] NewFastArray(R, U16) "a = a fast array with room for b";
    [  _   _  10  11] FastArrayLength(R, R) "a = b.length";
    [  _   _  11  12] FastArrayLoad(R, R, R) "a = b[c]";
    [  _   _  12  13] FastArrayStore(R, R, R) "a[b] = c";
    [  _   _  13  14] FastArrayPush(R, R) "a.push(b)";
    [  _   _  14  15] FastArrayAppend(R, R) "a.push(...b)";

    // Functions and classes
    [ 98 100 132 132] CreateClosure(R, R, Func16) "a = function c, capturing environment b";
    [ 99 101 133 133] CreateClosureLongIndex(R, R, Func32) widens CreateClosure;
    [100 102   _   _] CreateGeneratorClosure(R, R, Func16)
                          "a = generator function c, capturing environment b";
    [101 103   _   _] CreateGeneratorClosureLongIndex(R, R, Func32) widens CreateGeneratorClosure;
    [102 104   _   _] CreateAsyncClosure(R, R, Func16)
                          "a = async function c, capturing environment b";
    [103 105   _   _] CreateAsyncClosureLongIndex(R, R, Func32) widens CreateAsyncClosure;
    [  _   _ 128 128] CreateBaseClass(R, R, R, Func16)
                          "a = class with constructor d, capturing c; b = its prototype";
    [  _   _ 129 129] CreateBaseClassLongIndex(R, R, R, Func32) widens CreateBaseClass;
    [  _   _ 130 130] CreateDerivedClass(R, R, R, R, Func16)
                          "a = class extends d with constructor e, capturing c; b = its prototype";
    [  _   _ 131 131] CreateDerivedClassLongIndex(R, R, R, R, Func32) widens CreateDerivedClass;
    [ 89  91 117 117] GetBuiltinClosure(R, Builtin8) "a = builtin b";

    // Calls. Counted arguments include `this`, and sit in reverse at the end of the frame.
    [ 77  79 106 106] Call(R, R, U8) "a = b called with c arguments";
    [ 84  86   _   _] CallLong(R, R, U32) widens Call;
    [ 79  81 108 108] Call1(R, R, R) "a = b.call(c)";
    [ 81  83 110 110] Call2(R, R, R, R) "a = b.call(c, d)";
    [ 82  84 111 111] Call3(R, R, R, R, R) "a = b.call(c, d, e)";
    [ 83  85 112 112] Call4(R, R, R, R, R, R) "a = b.call(c, d, e, f)";
    [ 80  82   _   _] CallDirect(R, U8, Func16)
                          "a = function c called with b arguments and no closure";
    [ 86  88   _   _] CallDirectLongIndex(R, U8, Func32) widens CallDirect;
    [ 87  89 115 115] CallBuiltin(R, Builtin8, U8) "a = builtin b called with c arguments";
    [ 88  90 116 116] CallBuiltinLong(R, Builtin8, U32) widens CallBuiltin;
    [  _   _ 114 114] CallRequire(R, R, U32) "a = b(c), remembered for Metro module c";
    [  _   _ 109 109] CallWithNewTarget(R, R, R, U8)
                          "a = b called with new.target c and d arguments";
    [  _   _ 113 113] CallWithNewTargetLong(R, R, R, R)
                          "a = b called with new.target c and as many arguments as d holds";
    [ 78  80 107 107] Construct(R, R, U8) "a = b called as a constructor with c arguments";
    [ 85  87   _   _] ConstructLong(R, R, U32) widens Construct;
    [104 106   _   _] CreateThis(R, R, R) "a = the `this` for constructor c, inheriting from b";
    [  _   _ 134 134] CreateThisForNew(R, R, U8) "a = the `this` for new b; cache c";
    [  _   _ 135 135] CreateThisForSuper(R, R, R, U8)
                          "a = the `this` for parent class b and new.target c; cache d";
    [105 107 136 136] SelectObject(R, R, R) "a = c if it is an object, else b";
    [ 92  94 120 120] DirectEval(R, R, U8) before Hbc96(R, R) "a = eval(b); from 96, strict if c";
    [ 90  92 118 118] Ret(R) "return a";
    [ 93  95 121 121] Throw(R) "throw a";
    [ 91  93 119 119] Catch(R) "a = the exception being handled";

    // Iteration and generators
    [ 75  77 104 104] GetPNameList(R, R, R, R)
                          "a = the keys of b for for-in, or undefined; c = first index, d = end";
    [ 76  78 105 105] GetNextPName(R, R, R, R, R)
                          "a = the next key of c from list b, or undefined; d = index, e = end";
    [137 139 170 171] IteratorBegin(R, R) "a = an iterator over b; b = what IteratorNext needs";
    [138 140 171 172] IteratorNext(R, R, R)
                          "a = the next value of b, with c; b = undefined at the end";
    [139 141 172 173] IteratorClose(R, U8) "a.return(), ignoring what it throws if b";
    [135 137 168 169] CreateGenerator(R, R, Func16)
                          "a = a generator that runs function c, capturing b";
    [136 138 169 170] CreateGeneratorLongIndex(R, R, Func32) widens CreateGenerator;
    [132 134   _   _] StartGenerator() "continue from the last SaveGenerator, if there was one";
    [148 150   _   _] SaveGenerator(Addr8) "the generator will resume at a";
    [149 151   _   _] SaveGeneratorLong(Addr32) widens SaveGenerator;
    [133 135   _   _] ResumeGenerator(R, R) "a = the value sent in; b = whether by return()";
    [134 136   _   _] CompleteGenerator() "mark the generator as finished";

    // Jumps. An address is relative to the start of its instruction.
    [140 142 174 175] Jmp(Addr8) "go to a";
    [141 143 175 176] JmpLong(Addr32) widens Jmp;
    [142 144 176 177] JmpTrue(Addr8, R) "go to a if b";
    [143 145 177 178] JmpTrueLong(Addr32, R) widens JmpTrue;
    [144 146 178 179] JmpFalse(Addr8, R) "go to a unless b";
    [145 147 179 180] JmpFalseLong(Addr32, R) widens JmpFalse;
    [146 148 180 181] JmpUndefined(Addr8, R) "go to a if b === undefined";
    [147 149 181 182] JmpUndefinedLong(Addr32, R) widens JmpUndefined;
    [  _   _ 182 183] JmpTypeOfIs(Addr32, R, U16) "go to a if typeof b is in the bit set c";
    [  _   _ 215 216] JmpBuiltinIs(Addr8, Builtin8, R) "go to a if c is builtin b";
    [  _   _ 216 217] JmpBuiltinIsLong(Addr32, Builtin8, R) widens JmpBuiltinIs;
    [  _   _ 217 218] JmpBuiltinIsNot(Addr8, Builtin8, R) "go to a unless c is builtin b";
    [  _   _ 218 219] JmpBuiltinIsNotLong(Addr32, Builtin8, R) widens JmpBuiltinIsNot;
    [182 184 207 208] JEqual(Addr8, R, R) "go to a if b == c";
    [183 185 208 209] JEqualLong(Addr32, R, R) widens JEqual;
    [184 186 209 210] JNotEqual(Addr8, R, R) "go to a if b != c";
    [185 187 210 211] JNotEqualLong(Addr32, R, R) widens JNotEqual;
    [186 188 211 212] JStrictEqual(Addr8, R, R) "go to a if b === c";
    [187 189 212 213] JStrictEqualLong(Addr32, R, R) widens JStrictEqual;
    [188 190 213 214] JStrictNotEqual(Addr8, R, R) "go to a if b !== c";
    [189 191 214 215] JStrictNotEqualLong(Addr32, R, R) widens JStrictNotEqual;
    [150 152 183 184] JLess(Addr8, R, R) "go to a if b < c";
    [151 153 184 185] JLessLong(Addr32, R, R) widens JLess;
    [152 154 185 186] JNotLess(Addr8, R, R) "go to a unless b < c";
    [153 155 186 187] JNotLessLong(Addr32, R, R) widens JNotLess;
    [154 156 187 188] JLessN(Addr8, R, R) "go to a if b < c, both numbers";
    [155 157 188 189] JLessNLong(Addr32, R, R) widens JLessN;
    [156 158 189 190] JNotLessN(Addr8, R, R) "go to a unless b < c, both numbers";
    [157 159 190 191] JNotLessNLong(Addr32, R, R) widens JNotLessN;
    [158 160 191 192] JLessEqual(Addr8, R, R) "go to a if b <= c";
    [159 161 192 193] JLessEqualLong(Addr32, R, R) widens JLessEqual;
    [160 162 193 194] JNotLessEqual(Addr8, R, R) "go to a unless b <= c";
    [161 163 194 195] JNotLessEqualLong(Addr32, R, R) widens JNotLessEqual;
    [162 164 195 196] JLessEqualN(Addr8, R, R) "go to a if b <= c, both numbers";
    [163 165 196 197] JLessEqualNLong(Addr32, R, R) widens JLessEqualN;
    [164 166 197 198] JNotLessEqualN(Addr8, R, R) "go to a unless b <= c, both numbers";
    [165 167 198 199] JNotLessEqualNLong(Addr32, R, R) widens JNotLessEqualN;
    [166 168 199 200] JGreater(Addr8, R, R) "go to a if b > c";
    [167 169 200 201] JGreaterLong(Addr32, R, R) widens JGreater;
    [168 170 201 202] JNotGreater(Addr8, R, R) "go to a unless b > c";
    [169 171 202 203] JNotGreaterLong(Addr32, R, R) widens JNotGreater;
    [170 172   _   _] JGreaterN(Addr8, R, R) "go to a if b > c, both numbers";
    [171 173   _   _] JGreaterNLong(Addr32, R, R) widens JGreaterN;
    [172 174   _   _] JNotGreaterN(Addr8, R, R) "go to a unless b > c, both numbers";
    [173 175   _   _] JNotGreaterNLong(Addr32, R, R) widens JNotGreaterN;
    [174 176 203 204] JGreaterEqual(Addr8, R, R) "go to a if b >= c";
    [175 177 204 205] JGreaterEqualLong(Addr32, R, R) widens JGreaterEqual;
    [176 178 205 206] JNotGreaterEqual(Addr8, R, R) "go to a unless b >= c";
    [177 179 206 207] JNotGreaterEqualLong(Addr32, R, R) widens JNotGreaterEqual;
    [178 180   _   _] JGreaterEqualN(Addr8, R, R) "go to a if b >= c, both numbers";
    [179 181   _   _] JGreaterEqualNLong(Addr32, R, R) widens JGreaterEqualN;
    [180 182   _   _] JNotGreaterEqualN(Addr8, R, R) "go to a unless b >= c, both numbers";
    [181 183   _   _] JNotGreaterEqualNLong(Addr32, R, R) widens JNotGreaterEqualN;
    [131 133   _   _] SwitchImm(R, U32, Addr32, U32, U32)
                          "go through table b if a is an integer from d to e, else to c";
    [  _   _ 166 167] UIntSwitchImm(R, U32, Addr32, U32, U32)
                          "go through table b if a is an integer from d to e, else to c";
    [  _   _ 167 168] StringSwitchImm(R, U32, U32, Addr32, U32)
                          "go through the e cases of table c by string a, else to d; b numbers the switch";

    // Tools
    [  0   0   0   0] Unreachable() "stop the VM";
    [ 95  97 125 125] Debugger() "pause if a debugger is attached";
    [ 96  98 126 126] AsyncBreakCheck() "let a timeout or a debugger interrupt";
    [ 97  99 127 127] ProfilePoint(U16) "count a visit to point a";
}
