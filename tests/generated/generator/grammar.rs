//! The shapes of generated code. `@name` stands for another piece, which the expander fills in.
//! A rule is a weight, what it needs of its place, and its text. `prelude.js` has the helpers,
//! and `shapes.rs` the rules that aim at the optimiser.
//!
//! Whatever is stored goes through `@value`, which bounds its size. Loops count their passes, a
//! function cannot name itself, and whatever could recurse through an object burns fuel.

use super::scopes::{Need, Need::*, Role};

pub type Rule = (usize, Need, &'static str);

/// Pieces that are one of a few words.
#[rustfmt::skip]
pub fn choices(name: &str) -> Option<&'static [&'static str]> {
    Some(match name {
        "literal" => &[
            "0", "1", "2", "3", "7", "(-1)", "(-0)", "0.5", "255", "256", "NaN", "Infinity",
            "2147483647", "(-2147483648)", "4294967296", "1e21", "''", "'0'", "'3'", "'x'",
            "'ü'", "' 12 '", "true", "false", "null", "undefined",
        ],
        "bigint" => &["0n", "1n", "(-3n)", "7n", "4294967297n", "18446744073709551616n"],
        "arithmetic" => &["+", "+", "+", "-", "-", "*", "/", "%", "&", "|", "^"],
        "operand" => &["1", "2", "0.5", "7", "true", "null", "undefined", "'3'", "noisy(2)"],
        "typed" => &["1", "+small(@literal)", "'' + small(@read)", "@read < 1", "typeof @read", "null", "undefined",
            "{}", "[]", "/a/", "() => 1", "@read", "(@read ? null : undefined)", "(@read ? 0 : '')", "(@read ? [] : null)"],
        "number" => &["0", "(-0)", "NaN", "2", "(-2)", "$i", "-$i", "$i - 1", "@operand", "@literal"],
        "shift" => &["<<", ">>", ">>>"],
        "comparison" => &["<", "<=", ">", ">=", "==", "!=", "===", "!=="],
        "equality" => &["==", "!=", "===", "!=="],
        "nullish" => &["null", "undefined"],
        "logical" => &["&&", "||", "??"],
        "unary" => &["-", "+", "~", "!", "!", "typeof ", "void "],
        "step" => &["++", "--"],
        "field" => &["x", "y", "z"],
        "key" => &["x", "y", "z", "'x'", "0", "1", "1.0", "'1'", "[key(@e)]", "['@field']"],
        "index" => &["0", "1", "2"],
        "type" => &["'number'", "'string'", "'undefined'", "'object'", "'function'"],
        "resume" => &["next", "next", "next", "return", "throw"],
        "var" => &super::scopes::VAR_NAMES,
        "member" => &["o.@field", "o[key(@e)]", "list[@index]", "box(@e).@field", "box(@e)[key(@e)]"],
        "target" => &["@write", "@write", "@write", "@member"],
        "test" => &["@e", "@read", "@e @comparison @e", "@read @comparison @literal", "!@e"],
        "arguments" => &["", "@value", "@value, @value", "@value, @value, @value", "@value, ...@iterable",
            "...@iterable, @value", "@read, @literal, @value, @read, @read, @value"],
        "plainArguments" => &["", "@read", "@literal, @literal", "@value, @value", "@read, @read, @value"],
        "source" => &["box(@e)", "o", "@object", "{ x: @value, y: undefined }"],
        _ => return None,
    })
}

pub const LEAVES: &[Rule] = &[
    (12, Nothing, "@read"),
    (7, Nothing, "@literal"),
    (1, Nothing, "(@write@step)"),
    (1, Nothing, "(@write = @literal)"),
    (1, Nothing, "o.@field"),
    (1, Arguments, "arguments[@index]"),
    (2, Yield, "(yield @awaitable(@read))"),
    (1, Await, "(await @awaitable(@read))"),
];

pub const EXPRESSIONS: &[Rule] = &[
    (14, Nothing, "(@e @arithmetic @e)"),
    (4, Nothing, "(@literal @arithmetic @literal)"),
    (2, Nothing, "(@e @shift small(@e))"),
    (2, Nothing, "(@e @shift @literal)"),
    (1, Nothing, "((@e & 7) ** (@e & 3))"),
    (6, Nothing, "(@e @comparison @e)"),
    (6, Nothing, "(@e @logical @e)"),
    (5, Nothing, "(@unary@e)"),
    (1, Nothing, "(typeof @e @comparison @type)"),
    (4, Nothing, "(@test ? @e : @e)"),
    (2, Nothing, "(@e, @e)"),
    (4, Nothing, "log(@e)"),
    (3, Nothing, "noisy(@e)"),
    (2, Nothing, "(noisy(@e) @arithmetic noisy(@e))"),
    (1, Nothing, "(noisy(@e) @comparison noisy(@e))"),
    (1, Nothing, "(`${@bigint @arithmetic (@test ? @bigint : 5n)}`)"),
    (1, Nothing, "(@bigint @comparison @e)"),
    (12, Nothing, "(@assignment)"),
    // The left operand must keep its old value.
    (4, Nothing, "(@write @arithmetic (@same = @value))"),
    (2, Nothing, "(@write @comparison @same@step)"),
    (1, Nothing, "[@write, @same = @value, @same]"),
    (4, Nothing, "@member"),
    (1, Nothing, "(key(@e) in box(@e))"),
    (1, Nothing, "(@e instanceof Object)"),
    (1, Nothing, "(delete o[key(@e)])"),
    (2, Nothing, "(@e)?.@field"),
    (1, Nothing, "(@e)?.[key(@e)]?.@field"),
    (2, Nothing, "(@e)?.m?.(@arguments)"),
    (1, Nothing, "(@test ? o : null)?.m(@arguments)"),
    (1, Nothing, "(o?.m)(@arguments)"),
    (2, Nothing, "`<${@e}|${@e}>`"),
    (1, Nothing, "tag`a${@value}\\n${@value}`"),
    (2, Nothing, "@array"),
    (3, Nothing, "(@object)"),
    (2, Nothing, "(@arrow)(@arguments)"),
    (1, Nothing, "(function @function)(@arguments)"),
    (8, Declared(Role::Function), "@callee(@arguments)"),
    (14, Declared(Role::Leaf), "@leaf(@plainArguments)"),
    (2, Declared(Role::Generator), "@generator(@arguments).next().value"),
    (4, Declared(Role::Class), "new @class(@arguments)"),
    (6, Declared(Role::Class), "new @class(@arguments).m(@value)"),
    (2, Declared(Role::Class), "@class.@field"),
    (2, Arguments, "(arguments[@index] = @value)"),
    (1, Arguments, "arguments.length"),
    (10, Yield, "(yield @awaitable(@value))"),
    (3, Yield, "(yield* @delegate)"),
    (6, Await, "(await @awaitable(@e))"),
    (2, Await, "(await Promise.resolve(@awaitable(@value)))"),
    (2, Await, "(await (async @asyncArrow)(@arguments))"),
    (12, AwaitDeclared(Role::AsyncFunction), "(await @asyncCallee(@arguments))"),
    (4, Method, "this.@field"),
    (3, Method, "(this.@field = @value)"),
    (3, Method, "super.@field"),
    (2, Method, "super.m?.(@value)"),
    (8, Private, "this.#p"),
    (4, Private, "(this.#p @arithmetic= cap(@e))"),
    (2, Private, "(this.#p @logical= @value)"),
    (2, Private, "(this.#r@step)"),
    (3, Private, "this.#q(@value)"),
    (2, Private, "(#p in box(@e))"),
];

pub const ASSIGNMENTS: &[Rule] = &[
    (8, Nothing, "@target = @value"),
    (3, Nothing, "@write = @read @arithmetic @literal"),
    (3, Nothing, "@target @arithmetic= cap(@e)"),
    (2, Nothing, "@target @arithmetic= @literal"),
    (1, Nothing, "@write @arithmetic= (@same = @literal)"),
    (1, Nothing, "@target @shift= small(@e)"),
    (3, Nothing, "@target @logical= @value"),
    (2, Nothing, "@target@step"),
    (2, Nothing, "@step@target"),
    (1, Nothing, "@write = @same@step"),
    (1, Nothing, "@write = { x: @same, y: @value, z: @same }"),
    (1, Nothing, "[@write, @write] = [@read, @read]"),
    (1, Nothing, "[@target = @value, , @target] = @iterable"),
    (1, Nothing, "[@target, ...@target] = @iterable"),
    (1, Nothing, "({ @key: @target = @value, @key: @target } = @source)"),
    // With a copy as the source, since Node can call the getter of a key that the rest leaves out.
    (1, Nothing, "({ @field: @target, ...@write } = { ...@source })"),
];

pub const ARRAYS: &[Rule] = &[
    (3, Nothing, "[@value, @value]"),
    (2, Nothing, "[@literal, @literal, @value, @literal]"),
    (1, Nothing, "[, @value, , ]"),
    (1, Nothing, "[]"),
    (2, Nothing, "[@value, ...@iterable, @value]"),
];

pub const ITERABLES: &[Rule] = &[
    (4, Nothing, "[@value, @value]"),
    (1, Nothing, "[@literal, , @read]"),
    (4, Nothing, "steps(@value, @literal, @read)"),
    (1, Nothing, "steps()"),
    (1, Nothing, "'pq'"),
    (1, Nothing, "list"),
    (8, Declared(Role::Generator), "@generator(@value)"),
];

// Spread and accessors stay apart, since V8 orders the keys of such a literal wrongly.
pub const OBJECTS: &[Rule] = &[
    (4, Nothing, "{ @key: @value, @key: @value, @key: @value }"),
    (2, Nothing, "{ @field: @literal, @index: @literal, @field: @literal, @read }"),
    (2, Nothing, "{ @key: @value, ...@e, @key: @value }"),
    (1, Nothing, "{ @key: @value, __proto__: o, m@method }"),
    (1, Nothing, "{ __proto__: @test ? o : 1, ['__proto__']: @literal }"),
    (2, Nothing, "{ @key: @value, get @key@getter, set @key@setter, @key: @value }"),
    (1, Nothing, "{ valueOf@converter }"),
];

pub const MEMBERS: &[Rule] = &[
    (3, Nothing, "@key = @initializer;"),
    (1, Nothing, "@field;"),
    (3, Nothing, "m@method"),
    (1, Nothing, "get @key@getter"),
    (1, Nothing, "set @key@setter"),
    (1, Nothing, "static @key = @initializer;"),
    (1, Nothing, "static @staticBlock"),
];

/// Each `@bind` is one of the two names being declared.
pub const PATTERNS: &[Rule] = &[
    (8, Nothing, "@bind = @value, @bind = @value"),
    (1, Nothing, "[@bind, @bind = @value] = @iterable"),
    (1, Nothing, "[, @bind = @value, ...@bind] = @iterable"),
    (1, Nothing, "{ @key: @bind = @value, @key: @bind } = @source"),
    (1, Nothing, "{ @field: @bind, ...@bind } = { ...@source }"),
    (1, Nothing, "[{ x: @bind = @value }, [@bind] = @iterable] = [@source]"),
];

pub const PARAMETERS: &[Rule] = &[
    (6, Nothing, "@bind, @bind"),
    (2, Nothing, "@bind, @bind = @value"),
    (1, Nothing, "@bind = @value, ...@bind"),
    (1, Nothing, "@bind, @bind = later(() => @read)"),
    (1, Nothing, "@bind, { x: @bind = @value } = o"),
];

pub const SIMPLE_STATEMENTS: &[Rule] = &[
    (10, Nothing, "log(@e);"),
    (4, Nothing, "log(@read, @e, @read);"),
    (10, Nothing, "@assignment;"),
    (2, Nothing, "@e;"),
    (2, Nothing, "var @var = @value;"),
    (1, Nothing, "var @var;"),
    (3, Nothing, "later(() => [@read, @read, @write@step]);"),
    (1, Nothing, "log(typeof hoisted == 'function' && hoisted());"),
    (1, Return, "if (@test) return @awaitable(@value);"),
    (3, Break, "if (@test) break;"),
    (3, Continue, "if (@test) continue;"),
    (3, Label, "if (@test) break @label;"),
    (3, Label, "if (@test) continue @label;"),
    (4, Yield, "@write = yield @awaitable(@value);"),
    (6, Declared(Role::Function), "log(@callee(@arguments));"),
];

/// The ways out of a `try` block.
pub const EXITS: &[Rule] = &[
    (4, Nothing, "log(@e);"),
    (3, Nothing, "if (@test) throw @value;"),
    (2, Nothing, "@write = (@e).x.y;"),
    (2, Nothing, "@write = @bigint; log(@same@step, -@same, @same @arithmetic @e);"),
    (1, Nothing, "[@write, @write] = cap(@e);"),
    (2, Await, "await Promise.reject(@value);"),
    (2, Break, "break;"),
    (2, Continue, "continue;"),
    (2, Label, "break @label;"),
    (2, Label, "continue @label;"),
];

pub const STATEMENTS: &[Rule] = &[
    (4, Nothing, "if (@test) @block"),
    (4, Nothing, "if (@test) @block else @block"),
    (2, Nothing, "@block"),
    (10, Nothing, "@loop"),
    (4, Nothing, "@switch"),
    (4, Nothing, "try @tryBlock @catch"),
    (3, Nothing, "try @tryBlock @catch finally @block"),
    (2, Nothing, "try {\ntry @tryBlock finally @tryBlock\n} @catch"),
    (
        1,
        Return,
        "try {\nif (@test) return @awaitable(@write);\n} finally {\n@same = @value;\n@statement\n}",
    ),
    (1, Nothing, "@labelledBlock"),
    (2, Sloppy, "with ({ @write: @value, @var: @value }) @block"),
    (1, Nothing, "if (@test) {\n@statement\nfunction hoisted() { return @read; }\n}"),
    (1, Nothing, "{\nlet hoisted = @literal;\n{ function hoisted() {} }\nlog(hoisted);\n}"),
    (12, Nothing, "@leafDeclaration"),
    (2, Nothing, "@failingCall"),
    (18, Nothing, "@shape"),
    (4, Nothing, "@row"),
    (4, Nothing, "@functionDeclaration"),
    (3, Nothing, "@generatorDeclaration"),
    (2, Nothing, "@classDeclaration"),
    (4, Await, "@asyncDeclaration"),
    (4, Await, "@asyncGeneratorDeclaration"),
];

/// Each `@counter` in a rule is the same fresh name, and `@bind` is a name of the loop's own.
pub const LOOPS: &[Rule] = &[
    (4, Nothing, "for (let @counter = 0; @counter < 3; @counter++) @body"),
    (2, Nothing, "for (var @counter = 2; @counter >= 0; --@counter) @body"),
    (
        2,
        Nothing,
        "for (let @counter = 0, @bind = @literal; @counter++ < 2; later(() => @read), @e) @body",
    ),
    (
        1,
        Nothing,
        "for (let @counter = 0, @bind = later(() => @counter); @counter < 2; @counter += 1) @body",
    ),
    (3, Nothing, "for (let @bind of @outerIterable) @body"),
    (1, Nothing, "for (let [@bind = @literal] of [[@literal], steps(@literal), []]) @body"),
    (1, Nothing, "for (@target of @iterable) @body"),
    (1, Nothing, "for (let @bind in { x: 1, 1: 2, __proto__: { z: 3 } }) @body"),
    (1, Nothing, "for (var @var in @object) @body"),
    (3, Await, "for await (let @bind of [Promise.resolve(@index), @awaitable(@literal)]) @body"),
    (6, AwaitDeclared(Role::AsyncGenerator), "for await (@write of @asyncGenerator(@value)) @body"),
];

/// Loops whose `@counter` is declared just before them.
pub const COUNTED_LOOPS: &[Rule] = &[
    (1, Nothing, "while (@counter++ < 3 && (@test)) @body"),
    (1, Nothing, "do @body while (++@counter < 2);"),
];
