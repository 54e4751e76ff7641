// A function declaration sees `undefined` in a `var` for as long as that has not been set.
function early() { var seen = read(); var n = 5; function read() { return n; } return [seen, read()]; }
function indirect() { var seen = outer(); var n = 5; function outer() { return inner(); } function inner() { return n; } return [seen, outer()]; }
function skipped(flag) { if (flag) var n = 5; function read() { return n; } return [read()]; }
function left() { out: { break out; var n = 5; } function read() { return n; } return [read()]; }
function thrown() { try { null.x; var n = 5; } catch (error) {} function read() { return n; } return [read()]; }
function returned() { return read; var n = 5; function read() { return [n]; } }
function own() { var n = read() === undefined ? 5 : 6; function read() { return n; } return [n]; }
function called() { try { use(); } catch (error) { return [error.name]; } var f = function () {}; function use() { f(); } }
function late() { var n = 5, f = function () { return n; }; function read() { return f() + n; } return [read()]; }
print(JSON.stringify([early(), indirect(), skipped(false), skipped(true), left(), thrown(), returned()(), own(), called(), late()]));
