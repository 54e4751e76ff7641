// A tagged template hands over the same strings object on every call.
var tag = (strings, value) => (print(strings.raw[1], value), strings);
var site = (n) => tag`a${n}\n`;
print(`same: ${site(1) === site(2)}!`);
