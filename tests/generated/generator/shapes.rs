//! The part of the grammar that aims at the optimiser: code that it inlines, variables that it
//! moves between registers and environments, and tests that it merges.
//!
//! In these rules, `$f` is a name that no other rule has. `@inner` and `@innerBlock` are a value
//! and a block for the inside of a plain function.

use super::{grammar::Rule, scopes::Need::*};

/// Ways to declare the small function `$f`, and to call it too early.
pub const LEAF_DECLARATIONS: &[Rule] = &[
    (4, Nothing, "function $f@leafFunction"),
    (4, Nothing, "const $f = @leafArrow;"),
    (2, Nothing, "var $f = function @leafFunction;"),
    (1, Nothing, "let $f = function $g@leafFunction;"),
    (1, Nothing, "attempt(() => $f(@read));\nvar $f = @leafArrow;"),
    (1, Nothing, "attempt(() => $f(log(@read)));\nconst $f = @leafArrow;"),
    (1, Nothing, "attempt(() => new $f);\nvar $f = function @leafFunction;"),
    (1, Nothing, "let $f;\nattempt(() => $f ? $f() : $f?.());\n$f = @leafArrow;"),
    (
        1,
        Nothing,
        "let $f = @nullish;\nattempt(() => $f(@read));\n$f = @leafArrow;\nlater(() => $f = @nullish);",
    ),
    (1, Nothing, "function $f@leafFunction\nif (@test) $f = @leafArrow;"),
    (1, Nothing, "var $f = @leafArrow;\nconst $g = () => $f = () => @read;\nif (@test) $g();"),
    (1, Nothing, "const $g = @leafArrow, $f = $g;"),
    (2, Nothing, "function $f@leafFunction\nattempt(() => new $f(@read, @literal));"),
];

pub const LEAF_BODIES: &[Rule] = &[
    (4, Nothing, "return cap(u @arithmetic v);"),
    (3, Nothing, "return u @comparison @read @logical v;"),
    (3, Nothing, "return u && v || @read;"),
    (2, Nothing, "return !u || typeof v === @type;"),
    (4, Nothing, "return @value;"),
    (3, Nothing, "return @read;"),
    (3, Nothing, "@write = u;"),
    (2, Nothing, "u = @value;\nreturn [u, v];"),
    (3, Nothing, "if (u) return true;\nif (@test) return;\nreturn v;"),
    (2, Nothing, "var $x;\nif (u) $x = v;\nreturn $x;"),
    (2, Nothing, "for (var $i = 0; $i < 2; $i++) if ($i == u) return $i;"),
    (1, Nothing, "if (u === 7) throw v;"),
    (1, Nothing, "try {\nreturn u.x;\n} catch {\nreturn v;\n}"),
    (2, Arguments, "return [typeof this, this === globalThis];"),
    (2, Arguments, "if (new.target) this.x = u;\nelse return typeof new.target;"),
    (1, Arguments, "return arguments.length;"),
];

/// Each of these fails, or fails in strict code alone.
pub const FAILING_BODIES: &[Rule] = &[
    (1, Nothing, "frozen.x = u;"),
    (1, Nothing, "frozen[key(u)] = v;"),
    (1, Nothing, "return delete frozen.x;"),
    (1, Nothing, "return delete frozen[key(u)];"),
    (1, Nothing, "throw u;"),
];

pub const CALLS: &[Rule] = &[
    (8, Nothing, "log($f(@plainArguments));"),
    (3, Nothing, "if ($f(@plainArguments)) log(1);\nelse log(0);"),
    (2, Nothing, "if (!$f(@read, @read) @logical $f(@literal)) log(@read);"),
    (4, Nothing, "for (let $i = 0; $i < 3; $i++) log(@write = $f($i, @read));"),
    (2, Nothing, "for (var $i = 0; $i < 2 && !$f($i, @read); $i++) log($i);"),
    (2, Nothing, "later(() => $f(@read));"),
    (2, Nothing, "attempt(function () {\n'use strict';\nreturn $f(@read);\n});"),
    (2, Nothing, "log(@write, $f(@same, @same = @literal), @same);"),
    (2, Nothing, "try {\n@write = $f(@read);\n@same = @same.x.y;\n} catch {\nlog(@same);\n}"),
];

pub const SHAPES: &[Rule] = &[
    // Functions that are called once.
    (4, Nothing, "log((function (u, v) @innerBlock)(@plainArguments));"),
    (3, Nothing, "function $f(u) @innerBlock\nfor (let $i = 0; $i < 2; $i++) log($f($i));"),
    (
        3,
        Nothing,
        "const $f = function (u) {\ntry @innerBlock finally {\nlog(u);\n}\nreturn u.x.y;\n};\n\
         try {\nlog($f(@value));\nthrow 1;\n} catch ($e) {\nlog($e);\n}",
    ),
    (
        3,
        Nothing,
        "function $f(u) {\nvar $x, $y = u;\nconst $g = () => [$x, $y++];\nif (u) $x = @inner;\n\
         else $x = $x || log($g());\nreturn $g();\n}\nfor (var $i of [1, 0, 2]) log($f($i));",
    ),
    (
        3,
        Nothing,
        "const $f = (u) => {\nlet $x = u;\nlater(() => [$x++, @read]);\n};\n\
         for (let $i = 0; $i < 2; $i++) attempt(() => $f($i));",
    ),
    (
        2,
        Nothing,
        "const $f = (u) => () => [tag`${u}${@read}`, async function* () {}];\n\
         for (let $i of [1, 2]) later(() => $f($i++)());",
    ),
    // Local functions that are assigned late, or not at all.
    (
        2,
        Nothing,
        "for (let $i = 0, $g; $i < 2; $i++) {\nlet $f;\nif (!$i) $f = @leafArrow;\n\
         try {\nlog($f(@read));\n} catch {}\nlog($g?.());\n$g = () => $i;\n}",
    ),
    // A closure that is called where its variables have another life.
    (
        2,
        Nothing,
        "let $f;\nfor (const $x of [1, 2]) {\nif ($x === 1) $f = () => $x;\nattempt(() => $f());\n}",
    ),
    (
        2,
        Nothing,
        "var $f;\nfunction $g(u) {\nif (u) $f = () => u;\nreturn $f();\n}\nlog($g(1), $g(0));",
    ),
    (
        2,
        Nothing,
        "for (let $i = 0, $f = () => $i; $i < 2; $i++) {\nlog($f());\nlater(() => $i + $f());\n}",
    ),
    (
        2,
        Nothing,
        "for (let $i = 0, $x = @literal; $i < 3; $i++) {\nconst $f = () => $x = $i;\n\
         later(() => [$i, $x]);\nif (@test) $f();\n}",
    ),
    // Closures that are passed to a function, or returned by one, which is inlined first.
    (
        4,
        Nothing,
        "const $f = (u, v) => {\nfor (var $i = 0; $i < 2; $i++) log(u($i, v));\n};\n\
         const $g = (u) => [u(1), later(u)];\nlet $x = @literal;\n\
         $f((u, v) => $x = cap([u, $x, @read]), @read);\n$f(function (u) @innerBlock);\n\
         for (let $y = 0; $y < 2; $y++) log($g(() => [$y, $x]));\nlog($x);",
    ),
    (
        3,
        Nothing,
        "const $f = (u) => (v) => [u++, v, @read], $g = (u) => u(1);\n\
         for (let $i = 0; $i < 2; $i++) {\nconst $x = $f($i), $y = (u) => [u, $i];\n\
         log($x(1), $x(2), $g($y));\nlater(() => $y(2));\n}\n\
         function $z(u) {\nreturn [u, @read];\n}\nattempt(() => $g($z));",
    ),
    (
        2,
        Nothing,
        "const $g = (u) => u();\nfor (let $i = 0; $i < 2; $i++) log((() => ++$i)(), $g(() => $i));\n\
         var $f;\nfor (let $i = ($f = 0, 0), $y = () => $i; $i < 2; $i++) log($g($y));",
    ),
    (
        3,
        Nothing,
        "const $g = () => [$f(1), new $A(@read)];\nattempt($g);\n\
         var $A = (function () {\nfunction $B(u) {\nthis.x = u;\n}\n$B.prototype.y = @read;\nreturn $B;\n})();\n\
         var $f = ((u) => (v) => [u++, v])(1);\nlog($g());\n\
         let $x;\nfor (const $i of [1, 2]) {\n$x = ((u) => () => u)($i);\nlater(() => $x());\n}",
    ),
    // Functions that make closures, and are copied into each of a few calls from a loop.
    (
        4,
        Nothing,
        "const $f = (u) => {\nlet $x = 0;\nreturn (v) => [$x++, u, u = v];\n};\n\
         function $g(u) {\nvar $y = [];\nfor (let $i = 0; $i < 2; $i++) $y.push(() => [u++, $i]);\nreturn $y;\n}\n\
         for (let $i = 0; $i < 2; $i++) {\nconst $a = $f($i), $b = $f(@literal), $z = $g($i), $y = $g(5);\n\
         log($a(1), $b(@read), $a(3), $z[0](), $y[1](), $z[1]());\nlater($b);\nlater($y[0]);\n}",
    ),
    (
        3,
        Nothing,
        "let $x;\nconst $y = (u) => [u, @read];\n\
         const $f = (u) => ($x = () => u++, (v) => () => [u, $y(v)]);\n\
         const $g = (u) => function* () {\nyield u++;\nyield u;\n}, $z = (u) => () => ((v) => v)`${u}`;\n\
         for (var $i = 0; $i < 2; $i++) {\nconst $a = $f(1)(2), $b = $f(@literal);\n\
         log($x(), $a(), $b(3)(), [...$g($i)(), ...$g(7)()], $z(1)() === $z(2)());\n}",
    ),
    // The closure that such a function returns, where other functions call it.
    (
        5,
        Nothing,
        "const $f = (u) => {\nlet $x = @literal, $y = u;\nlater(() => [$x, $y]);\nreturn (v) => [u++, $x, $x = v];\n};\n\
         const $g = (u) => [$a(u), $b(1), $z?.()];\nattempt($g);\nconst $a = $f(1);\nattempt($g);\n\
         var $b, $z;\nif (@test) $b = $f(@index);\nattempt($g);\n\
         for (var $i = 0; $i < 2; $i++) {\nif ($i) later($z);\n$z = ((u) => () => u++)($i * 10);\nattempt($g);\nattempt(() => $z());\n}",
    ),
    (
        3,
        Nothing,
        "for (let $i = 0; $i < 2; $i++) later((function (u) {\nlet $x = u, $y = ((u) => () => [u++, $x++])(u);\n\
         const $z = (() => {\nconst $g = ((u) => () => u--)(7);\nreturn () => [$g(), $y()];\n})();\n\
         const $f = ((u) => () => u++)(3);\n{\nconst $a = $x, $b = ((u) => () => [u++, $a])(4);\nlater(() => $b());\n}\n\
         return () => [$y(), $z(), $f(), $z()];\n})($i));",
    ),
    (
        4,
        Nothing,
        "const $f = (u) => () => u++, $g = (u) => (v) => [u++, later(() => [u, v])];\n\
         for (var $i = 0; $i < 2; $i++) {\nconst $x = $f($i), $y = $g(5);\nlet $z;\n\
         for (var $a = 0; $a < 2; $a++) {\nif ($z) later($z);\n$z = ((u) => () => u++)($a * 10);\n}\n\
         later(() => [$x(), $y(1), $z()]);\nlog($x(), $z());\n}\n\
         var $b;\nfor (const $i of [1, 2]) {\nif ($i === 1) $b = () => $i;\nlog((() => $b())());\n}",
    ),
    (
        5,
        Nothing,
        "const $f = (u) => later(() => u()), $g = (u) => (v) => [u++, later(() => [u, v])];\n\
         $f(((u) => () => u++)(1));\n\
         [0, 1].forEach(function (w) {\nlet $x, $z, $b;\nconst $y = $g(2), $A = () => [$x(), $z()];\n\
         later(() => [$y(3), typeof $y, $b()]);\nif (w) $x = ((u) => () => u++)(4);\n\
         if (w) $z = (() => {\nconst $a = ((u) => () => u++)(6);\nreturn () => $a();\n})();\n\
         for (let $i = 0; $i < 2; $i++) if (!$i) $b = () => $i;\ntry {\nlog($A(), $A());\n} catch {}\n});",
    ),
    // Stores that fail, in a function of the other mode.
    (
        3,
        Nothing,
        "const $f = (u, v) => u[v] = 1, $g = function (u, v) {\n'use strict';\n$f(u, v);\nlog(1);\nif (v) u[v] = 2;\nelse u.x = 3;\n};\n\
         for (const $x of ['x', '@field', 0]) {\ntry {\n$f(frozen, 'x');\n$g(frozen, $x);\n} catch {\nlog(2);\n}\n\
         attempt(() => $g(frozen, 'x'));\n}",
    ),
    // A captured variable that is read again, with or without a chance to change in between.
    (
        4,
        Nothing,
        "let $x = 0, $y = 1;\nconst $g = { valueOf: () => ++$x, get x() {\nreturn $y = [$x];\n} };\n\
         const $f = (u) => {\nlog($x === u ? $x : $y, $x, +$g, $x, $y, $g.x, $y, $x = u, $x, $y = $x, $y);\n\
         $x = 5;\nif (u) $x = u;\nlog($x);\n$x = u;\nu = 7;\n$y = $x;\nlog($y, u, $g < 9 ? $x : u);\n};\n\
         [0, 1, @index].forEach($f);\n\
         for (let $i = 0; $i < 2; $i++) {\nlater(() => $i++);\nlog($i, $i = $i + 1, $i);\n}",
    ),
    // Keys that turn out to be constants.
    (
        3,
        Nothing,
        "const $f = (u, v) => u[v], $g = (u, v, w) => u[v] = w, $x = [1, 2], $y = { x: 1, 0: 2 };\n\
         $g($x, '1', @read);\n$g($y, '@field', @read);\n$g($y, @literal, 3);\n\
         log($x, $y, $f($x, '0'), $f($x, 'length'), $f($x, 256), $f($x, @index), $f($y, @literal));",
    ),
    // Fields that a helper defines, as esbuild writes them.
    (
        2,
        Nothing,
        "const $g = (u, v, w) => v in u ? log(v, w) : u[v] = w;\n\
         const $f = (u, v, w) => $g(u, typeof v !== @type ? v + '' : v, w);\n\
         class $A {\nconstructor(u) {\n$f(this, '@field', u);\n$f(this, '@field', @literal);\n\
         $f(this, @literal, 1);\n$f(this, u, 2);\n}\n}\nlog({ ...new $A(@literal) }, { ...new $A('x') });",
    ),
    // The name of a type, kept in a variable.
    (
        3,
        Nothing,
        "for (let $i = 0; $i < 4; $i++) {\nlet $x = [null, 'x', log, @read][$i], $z = [1, $x][$i & 1];\n\
         const $y = typeof $x, $a = typeof $z;\nlet $b = typeof $x;\n$z = @literal;\nif ($i & 2) $b = @type;\n\
         log($y @comparison @type, @type @equality $y, $a @equality @type, $b @equality @type);\n\
         if ($y @equality @type || $y @equality 'x') log(1);\n}",
    ),
    // Recursion.
    (
        1,
        Nothing,
        "function $f(u, v) {\nburn(2);\nreturn u > 0 ? [$f(u - 1, @read), v] : @read;\n}\nlog($f(2));",
    ),
    (
        2,
        Nothing,
        "const $f = (u) => u > 0 ? $g(u - 1) : @read, $g = (u) => log(u) > 0 && $f(u - 1);\n\
         log($f(@index + 1));",
    ),
    (
        3,
        Nothing,
        "var $x = 0;\nconst $f = function $g(u, v) {\nreturn u > 0 ? [$g(u - 1, $x++), $g(u - 2), v] : v;\n};\n\
         function $y(u) {\nif (u < 1) throw u;\n$y(--u);\n}\nlog($f(3, @literal));\nattempt(() => $y(3));",
    ),
    // Small classes.
    (
        2,
        Nothing,
        "class $A {\nconstructor(u) {\nthis.x = u;\nthis.y = new.target === $A;\n}\n\
         get z() {\nreturn @read;\n}\n}\nclass $B extends $A {\n@field = @read;\n}\n\
         for (var $i = 0; $i < 2; $i++) log(new $A($i), new $B(@read), new $A().z);\n\
         attempt(() => $A());",
    ),
    // Captured variables.
    (
        2,
        Nothing,
        "const $f = () => [$x, $y];\nattempt(() => $f());\nvar $x = @literal;\nattempt($f);\n\
         const $y = @literal;\nlog($f());",
    ),
    (
        3,
        Nothing,
        "let $x = @value;\nconst $f = () => $x = @read;\n\
         attempt(() => [$x, attempt($f), $x, $x = @literal, $x]);",
    ),
    (
        2,
        Nothing,
        "let $x = 0;\nconst $g = (function* () {\nfor (;;) yield [$x, yield $x, $x];\n})();\n\
         for (; $x < 4; $x++) log($g.next());",
    ),
    (
        2,
        Nothing,
        "const $g = (function* () {\nlet $x = 1;\nyield () => [$x, $g.next(), $x];\n$x = @read;\n})();\n\
         attempt($g.next().value);",
    ),
    (
        3,
        Nothing,
        "attempt(((u) => {\nlater(() => u++);\nreturn (v) => {\nlater(() => v);\n\
         return (w) => () => [@read, @var];\n};\n})(1)(@read)(3));",
    ),
    // Types that change from one pass to the next.
    (
        4,
        Nothing,
        "for (var $i = 0, $x = @index, $y = 1, $z = 2; $i < 4; $i++) {\n\
         log($x + $i, $x < $y, $x == 1, $y + '', +$x, $x + 'x' + $x);\n\
         $x = $y;\n$y = $z @arithmetic @index;\n$z = $i & 1 ? @read : @literal;\n}",
    ),
    (
        2,
        Nothing,
        "let $x = 1;\ntry {\n$x = @literal;\n@statement\n$x = 2;\n$x = (@e).x.y;\n} catch {}\n\
         log($x + 1, $x * 2);",
    ),
    // Types that pass between functions. `arguments` keeps them from being inlined.
    (
        5,
        Nothing,
        "function $f(u, v, w) {\ntry {\nlog(u + v, u * 2 + w, u < v, u - v, u - v, arguments.length);\n} catch {}\n\
         return u > 1 ? @operand : u - 1;\n}\n\
         function $g(u) {\ntry {\nif (u === 1) return arguments[0] * 2 + u;\n} catch {}\nreturn u * 3;\n}\n\
         for (let $i = 0; $i < 3; $i++) log($f($i, 2, 1) + 1, $f(1, @operand, @operand) + $g(2) + $g($i));\n\
         attempt(() => $f(2, 3));",
    ),
    (
        3,
        Nothing,
        "function $f(u) {\ntry {\nfor (var $i = 0; $i < 2; $i++) log(u * $i + u, arguments.length);\n} catch {}\n}\n\
         $f(1);\n$f(2);\nif (@test) [@operand].forEach($f);\n\
         const $g = (u) => {\nfor (var $i = 0; $i < 2; $i++) log($x + u * 2, $y + $i, $x * $y, $x * $y);\n};\n\
         attempt($g);\nvar $x = 1;\nattempt($g);\nlet $y = 2;\nattempt($g);\n\
         attempt(() => $x = @operand);\nattempt($g);\nlater(() => $y = @operand);\nlater($g);",
    ),
    (
        2,
        Nothing,
        "const $g = () => {\nfor (var $i = 0; $i < 2; $i++) log($x * 2, $x + $i, $x < $i);\n};\n\
         attempt($g);\nvar $x = 1;\nattempt($g);\n$x = 2;\n\
         function $f(u) {\nfor (var $i = 0; $i < 2; $i++) log(u + $i * 2);\n\
         if (u === 4) arguments.callee(@operand);\n}\nattempt(() => $f(4));",
    ),
    // Arithmetic that is asked for again, while its operands may change.
    (
        6,
        Nothing,
        "for (let $i = 0, $x = 1, $y = @operand; $i < 3; $i++) {\n\
         for (let $z = 0; $z < 2; $z++) {\nlog($i * 3 + $z, $x * 3, $y - $i, $i * 3 + $z, $y - $i);\n\
         if ($z) log($i - $z, $x += @index);\nelse log($z * 5);\nlog($i - $z, $z * 5, $x * 3);\n}\n\
         log($x % 4, $i & 1 && $x++, $x % 4, $x * 7);\nwhile ($x < 3 * $i) log($x * 7, $x++);\n\
         try {\nlog($x * 9, $i && $y.x.y, $x / 2, $x--);\n} catch {\nlog($x / 2, $x * 9);\n}\n\
         try {\nlog($i && $y.x.y);\nthrow $i * 11;\n} catch {\nlog($i * 11);\n}\n}",
    ),
    (
        2,
        Nothing,
        "const $x = noisy(2);\nfor (let $i = 0; $i < 2; $i++) log($x * 3, $x - $i, $x - $i);",
    ),
    // Results that nothing reads, of operands that may have a `valueOf`.
    (
        2,
        Nothing,
        "const $f = () => {}, $x = noisy(2);\nfor (let $i = 0, $y = @operand; $i < 2; $i++) {\n\
         $f(-$i, ~$y, $y | 0, $i @comparison $y, $y @comparison $i, -$x, $i < $x, $x < $i);\nlog(-$i, $i < 1);\n}",
    ),
    // `branches` settles the first test, so the inner loop starts with a jump into its middle.
    (
        2,
        Nothing,
        "for (let $i = 0, $x = @operand; $i < 2; $i++) {\n\
         for (let $z = -1; $z < 2; $z++) if ($z || $i) log($i * 5 + $z, $x - $i, 7);\nelse $x = @index;\n}",
    ),
    // Stores in a row to captured numbers.
    (
        3,
        Nothing,
        "let $x = 1, $y = 2;\nconst $g = { valueOf: () => log($x) };\n\
         later(() => {\nfor (var $i = 0; $i < 2; $i++) {\n$x = $i * 3;\n$x ^= $x << 2;\n$y = $i - 1;\n$x = $i + 5;\n\
         $x = $g * 2;\n$y = $i * 7;\nif ($i) $y = $i * 9;\nlog($x, $y);\n}\n});",
    ),
    // Texts that are added in a row.
    (
        4,
        Nothing,
        "const $f = (u, v) => '<' + u + '>' + v + '</' + u + '>';\nlet $x = @operand, $y = 0;\n\
         const $z = $x + 'a', $a = $z + 'b';\nlog($z, $a, $f('b', $x), $x + 1 + 'c' + 2 + 'd' + '\\ud83d' + '\\ude00');\n\
         log($x + 'e' + ($x = 1, 'f'), $x);\ntry {\nlog(Symbol.iterator + 'g' + ($y = 2, 'h'));\n} catch {\nlog($y);\n}",
    ),
    // Tests of a type in a row.
    (
        5,
        Nothing,
        "for (const $x of [null, undefined, @read, frozen, log]) {\nlet $y = 1;\n\
         if ($x @equality @nullish @logical @nullish @equality $x) log(1);\n\
         if (typeof $x @equality @type && $x @equality @nullish) log(2);\n\
         if ($x @equality @nullish || $x @equality ($y = @nullish)) log($y);\n\
         if ($x @equality @nullish || $y @equality @nullish) log(3);\n}",
    ),
    // Arms that are a constant.
    (
        5,
        Nothing,
        "for (let $i = 0; $i < 4; $i++) {\nlet $x = [null, 0, frozen, @read][$i], $y = 1;\n\
         log($x?.x?.y ?? @read, ($x ? @literal : $y) @equality @literal ? 1 : $y);\n\
         $y = $x @equality @nullish ? @literal : [$y, $x];\nif ($x) $y = [$y];\nelse $y = 2;\n\
         log($y);\ntry {\nif ($x !== 0) $y = $x.x.y.z;\nelse $y = @literal;\nlog($y);\n} catch {}\n\
         $x = $x && $y ? log($y) : @literal;\nlog($x, $y);\n}",
    ),
    // What a handler sees of the writes before the first thing that can throw.
    (
        3,
        Nothing,
        "let $x = @literal, $y = 0;\ntry {\n$x = @literal;\n$a: {\nif (!1) break $a;\n}\n$y = @read;\n\
         log($x.x.y, $x = 1000, $y = 1001);\n@statement\n} catch {\nlog($x, $y, 1000);\n}",
    ),
    // Rest patterns, which keep their keys from one call to the next.
    (
        3,
        Nothing,
        "const $f = ({ @field: u, ...v }) => [u, v, @read];\n\
         const $g = (u) => {\nconst { x: $x, 0: $y, ...$z } = u;\nreturn [$z, $f($z), $f(u)];\n};\n\
         for (let $i = 0; $i < 2; $i++) log(...$g({ ...frozen, z: $i }));\nlater(() => $g(frozen)[0]);",
    ),
    // Methods of strings, and calls that hand their arguments on.
    (
        2,
        Nothing,
        "for (const $x of ['ab', @read, { charAt: log }]) attempt(() => $x.charAt(@index));",
    ),
    (
        2,
        Nothing,
        "function $f() {\nreturn log.apply(this, arguments);\n}\n\
         log(log.call(), $f(), $f(@plainArguments), $f(1, @read, 3), $f(1, 2, 3, @read));",
    ),
    // Another name for `arguments`.
    (
        2,
        Nothing,
        "function $f($z) {\nvar $x = arguments;\nlog($x.length, $x[@index]);\n\
         if (@read) $x[0] = 9;\nreturn log.apply($x[0], $x);\n}\n$f(@plainArguments);",
    ),
    // Parameters that change before or after a look at `arguments`.
    (
        3,
        Nothing,
        "function $f(u, v) {\nvar $x = arguments[@index];\nu = @literal;\nlog(u, v, $x);\n}\n$f(@plainArguments);\n\
         (function (u) {\nfor (var $i = 0; $i < 2; $i++) {\nlog(arguments[0]);\nu = $i;\n}\n})(@plainArguments);\n\
         (function (u) {\nattempt(() => u = 8);\nlog(arguments[0]);\nlater(() => u++);\n})(@plainArguments);\n\
         (function (u) {\nlater(() => arguments[0]);\nu = @literal;\n})(@plainArguments);\n\
         (function (u) {\n$g();\nlog(arguments[0]);\nfunction $g() {\nu = 7;\n}\n})(@plainArguments);",
    ),
    // Tests of bits.
    (
        1,
        Nothing,
        "if ((@read & @literal) @comparison 0) log(1);\nlog((@read & @read) @comparison 0);",
    ),
    // Conversions to integers.
    (2, Nothing, "for (const $x of [@operand, @operand]) log(0 | $x, $x | 0, $x >>> 0, 0 >>> $x);"),
    // A shift that may or may not overflow.
    (
        1,
        Nothing,
        "log((@read & 255) << 8, (~@read & 255) << 23, (~@read & 255) << 24, (@read & 3) << 33);",
    ),
    // Booleans that are a result only on one of their ways. The loop hides the values from folding.
    (
        4,
        Nothing,
        "for (let $i = 0; $i < 3; $i++) {\n\
         log($i < 1 || !$i || @read, $i > 0 && ($i < 2 || @read), $i @comparison @read @logical !!@read);\n\
         let $x = log($i), $y = $i < 1;\nif ($y) log($y);\nlog($y);\n\
         if ($x = $x < 1) $x = [$i];\nlog($x);\n\
         const $z = [Symbol(), 0, @read][$i];\ntry {\nif ($x = $z < 1) $x = 5;\n} catch {}\nlog($x);\n}",
    ),
    // A loop whose passes work on copies of its variables.
    (
        5,
        Nothing,
        "$a: for (let $i = 0, [$x, $y] = [@literal, 1]; $i < 5; $i++, $y += 2) {\nlet $z;\n\
         later(() => [$i++, $x, $y, $z]);\nif ($i === 1) $z = $i++;\nif ($y === 1) attempt(() => $x = $y++);\n\
         try {\nif (@test) continue $a;\n$x = [$i];\n} finally {\n$y++;\n}\nlog($x, $i + ($i = $i));\n}\n\
         for (let $i = 0, $f = Number; $i < 3; $f = () => $i, $i++) log($i += 0.5, $f(), () => $i);\n\
         for (let $i = 0, $f; $f = () => $i, $i < 2; $i++) log($i += 0.5, $f(), () => $i);\n\
         (function () {\nfor (let $i = 0, $x = arguments; $i < 2; $i++) log($x[$i], $x);\n})(1, 2);",
    ),
    (
        3,
        Nothing,
        "for (const $x of [1, 2]) {\nlet $y;\nif ($x === 1) $y = 5;\nlater(() => [$x, $y++]);\n\
         for (var $i of [3, 4]) {\nconst $z = $i;\nlater(() => $z);\n}\n}",
    ),
    // Captured variables that only their own function writes, or not only that.
    (
        4,
        Nothing,
        "attempt(function () {\nvar $x, $y = 0, $z = 0;\nconst $f = () => [$x, $y, $z++];\nlater($f);\n\
         for (var $i = 0; $i < 3; $i++) {\nlet $a;\nlater(() => $a);\nlog($a, $x, $y, $z);\n$a = $x = [$i];\n\
         try {\n$y += 2;\nattempt($f);\nif ($i) $y = $x.x.y;\n} catch {\n$a = $y++;\n}\n}\nreturn [$x, $y, $z];\n});",
    ),
    // Short `finally` blocks, which each way out gets a copy of.
    (
        5,
        Nothing,
        "function $f(u, v) {\nlet $x = 1;\n$a: for (const $i of steps(0, 1)) try {\ntry {\n\
         if (u === $i) return $x;\nif (u === 2) continue;\nif (u === 3) break $a;\nif (u === 4) throw $x;\n\
         if (u === 5) {\nlet $x = 9;\nreturn $x;\n}\n} catch ($e) {\nlog($e);\nif (v) throw $e;\n} finally {\n\
         $x += v.x;\n}\n} finally {\nlog($x);\n$x++;\n}\nreturn -$x;\n}\n\
         for (let $i = 0; $i < 7; $i++) attempt(() => $f($i, frozen)), attempt(() => $f($i));",
    ),
    // Literals that are taken apart, or that nothing reads.
    (
        5,
        Nothing,
        "const $f = (u) => ({ get: () => u, set: (v) => u = v, 0: u, 1: 2 }), $g = (u) => u?.x;\n\
         for (let $i = 0; $i < 2; $i++) {\nconst { get: $x, set: $y } = $f($i), $z = $f(@read), $a = { x: $i };\n\
         $y([$x()]);\nlater($x);\nlog($x(), $z[0], $z[1], $g($a), typeof $a === @type ? 1 : 2, $a ? 3 : 4, $a @logical $a.x);\n\
         const $b = [log($i), { x: [$x] }], $A = { x: $i }, $B = [$A, $i];\nlog($A);\n}\n\
         let $e = { x: 1 };\nfor (let $i = 0; $i < 2; $i++) $e = ((u) => ({ x: [u.x] }))($e);\nlog($e.x);",
    ),
    (
        2,
        Nothing,
        "for (let $i = 0, $x; $i < 2; $i++) {\nconst $a = { x: $i };\nlog($x, $a.x);\n$x = $a;\nif ($i) log($i);\n}",
    ),
    // Substitutions that are strings or not, and powers of constants.
    (
        3,
        Nothing,
        "for (const $x of ['a', noisy('b'), @literal, Symbol()]) \
         attempt(() => [`${$x}:${log(1)}:${$x}:${log(2)}`, `${$x}`.length]);\n\
         log(2 ** @index, (-3) ** 33, 2 ** -1, 0 ** 0, (-0) ** 3, 2 ** 53 + 1, -0.5 >>> 0, -7.5 % @index);\n\
         for (const $x of [2, 3n]) attempt(() => $x ** $x + $x ** $x * $x);",
    ),
    (
        2,
        Nothing,
        "const $x = { y: 1, get x() {\nreturn 1;\n}, set @field(u) {\nlog(u);\n}, y() {} };\n\
         attempt(() => [$x.x = 2, $x.x, $x.z = 3, $x.z, $x]);",
    ),
    // Methods that are inlined on a guess, which may be wrong, early, or of another closure.
    (
        5,
        Nothing,
        "const $f = (u) => {\nconst $g = (v) => {\nfor (var $i = 0; $i < 2; $i++) log(v.$y($i), v.$z?.());\n};\n\
         attempt(() => $g({}));\nconst $x = { $y(v) {\nreturn [u++, v, this === $x, @read];\n} };\n\
         return [$x, $g];\n};\nconst $a = [1, 5].map($f), $b = { ['$y']: log };\n\
         for (const $x of [$a[0][0], $a[1][0], $b]) attempt(() => $a[0][1]($x)), attempt(() => $a[1][1]($x));",
    ),
    (
        4,
        Nothing,
        "const $x = { $a(u) {\nthis.x = u;\n}, $b(u) {\n'use strict';\nreturn [typeof this, u];\n} };\n\
         $x.$A = function (u) {\nthis.x = [u, typeof new.target];\n};\nconst $B = class {};\n$x.$B = $B;\n\
         $x.$z = function (u) {\n'use strict';\nreturn delete u.x;\n};\n\
         attempt(() => {\nfor (var $i = 0; $i < 7; $i++) try {\nif ($i === 0 || $i === 6) log(new $x.$A($i));\n\
         if ($i === 1) log(new $x.$a(1));\nif ($i === 2) log($x.$B());\nif ($i === 3) log($x.$z(frozen));\n\
         if ($i === 4) log((0, $x.$b)({}));\nif ($i === 5) log($x.$A = Array, $x.$a(@read));\n} catch ($e) {\nlog($e);\n}\n});",
    ),
    (
        3,
        Nothing,
        "const $x = [];\nfor (let $i = 0, $y = () => $i; $i < 2; $i++) {\nif (!$i) $x.$f = () => $i;\n\
         attempt(() => {\nfor (var $z = 0; $z < 2; $z++) log($x.$f(), $y());\n});\n}\nfor (const $i of [1, 2]) {\nif ($i === 1) $x.$g = () => $i;\n\
         attempt(() => {\nfor (var $z = 0; $z < 2; $z++) log($x.$g(), $x.$f());\n});\n}",
    ),
    // Tests that the types may settle, in a function that is inlined or whose calls are all seen.
    (
        6,
        Nothing,
        "log(((u, v = @typed) => [u @equality v, u @equality @nullish, !u, u ?? 1, u ? 1 : 2, typeof u, \
         typeof v === @type, v @equality undefined ? 1 : 2, u @equality v ? 1 : 2])(@typed, @typed));",
    ),
    (
        3,
        Nothing,
        "const $g = (u) => u;\nfunction $f(u, v) {\nlet $y = $g(@typed);\nfor (var $i = 0; $i * 2 < 4; $i++) {\n\
         log(u @equality @nullish, v === undefined, typeof $x, !$y, $y @equality $x, typeof u === @type);\n\
         if ($i) continue;\n$y = @typed;\n}\n}\n\
         for (var $z = 0; $z < 2; $z++) {\n$f(@typed, @typed);\nvar $x = @typed;\n$f(@typed);\n}",
    ),
    (
        2,
        Nothing,
        "log(((u) => {\nswitch (u) {\ncase 1: return 'a';\ncase 2: log(2);\ncase 3: return 'b';\ncase 0: return 'c';\n\
         case 7: return 'd';\ncase 4: case 5: case 6: return 'e';\n}\n})(@literal), ((u) => {\nswitch (u) {\n\
         case '': return 1;\ncase '0': return 2;\ncase 'x': return 3;\ncase 'ü': return 4;\n\
         case 'a': case 'b': case 'c': case 'd': return 5;\n}\n})(@literal));",
    ),
    // Dead-zone checks that may follow one another.
    (
        3,
        Nothing,
        "function $f(u) {\ntry {\nif (u) log($x);\nlog(2, $x, $x = u);\n} catch ($e) {\nlog($e);\n}\n\
         for (var $i = 0; $i < u; $i++) log($y, $x++, $y);\nreturn $x;\n}\n\
         const $g = () => [0, 1].forEach((u) => attempt([$f][0].bind(null, u)));\n\
         $g();\nlet $x = 1;\n$g();\nconst $y = @read;\n$g();",
    ),
    (
        2,
        Nothing,
        "function $f(u) {\nvar $z = 0;\ntry {\nwhile (u--) $z = 1, $x = $y + $x;\ndo $z += $y;\nwhile (u++ < 1);\n\
         } catch ($e) {\nlog($e);\n}\nreturn [$z, $a, $b];\n}\n\
         const $g = () => [0, 2].forEach((u) => attempt([$f][0].bind(null, u)));\n\
         $g();\nconst $y = 3;\n$g();\nlet $x = 1;\nvar $a, $b;\n$g();\nlater(() => [$b = 1, $g()]);",
    ),
    // A first value that the next store may replace unseen.
    (
        3,
        Nothing,
        "let $f = @nullish, $x = 1, $y = 1;\nconst $g = [() => [$x, $y, $f?.(1)]];\n$x = 2;\nattempt($g[0]);\n\
         $y = 2;\n$f = @leafArrow;\nattempt($g[0]);\nlet $a = @nullish, $b = 1;\n$a = @leafArrow;\n$b = 'b';\nlater(() => [$a(1), $b]);",
    ),
    // Literals that get all their keys at once.
    (
        3,
        Nothing,
        "const $f = (u, __proto__) => ({ z: u, y: @typed, 1: u, x: log(@literal), __proto__, $a: @literal, y: u });\n\
         log($f(@literal, 1), $f(undefined, null), { x: @read, y: @read, z: undefined, $b: null, ...box(@read) });",
    ),
    // Functions of `Math` that become comparisons, unless they have been replaced.
    (
        4,
        Nothing,
        "for (var $i = 0; $i < 3; $i++) {\nlet $x = @number;\n$x = Math.min($x, @number);\n\
         log($x, Math.max(@number, Math.min(@number, @number)), Math.abs(@number), Math.max(@number));\n\
         log(Math.min($i, -$i), Math.min(-$i, $i), Math.max($i, -$i), Math.max(-$i, $i));\n}",
    ),
    (
        1,
        Nothing,
        "const $f = Math.max;\nMath.max = Math.min;\ntry {\nlog(Math.max(1, 2), Math.max(3, (Math.max = $f, 2)));\n\
         } finally {\nMath.max = $f;\n}",
    ),
    // A regex that is made far from its only use.
    (
        1,
        Nothing,
        "const $x = /a/g, $y = /a/g;\nfor (let $i = 0; $i < 2; $i++) log($x.test('a'));\n\
         if (@test) log($y.test('a'));",
    ),
];

/// What a row of `===` is asked about, beside its own keys.
pub const ODD_SUBJECTS: &str = "@read, -0, 1.5, '1', 1n, ['a'], { length: 1 }, null, 'zz'";

/// Some share a length, and one is longer in code units than in characters.
pub const STRING_KEYS: &[&str] = &[
    "''",
    "'a'",
    "'b'",
    "'ü'",
    "'0'",
    "'ab'",
    "'ba'",
    "'😀'",
    "'abc'",
    "'add'",
    "'sub'",
    "'left'",
    "'load'",
    "'right'",
    "'store'",
    "'length'",
    "'string'",
    "'number'",
    "'default'",
    "'function'",
];
