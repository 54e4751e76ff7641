// Patterns with defaults and rest elements.
function unpack({ name = "anonymous", ...others }, [first, ...tail] = [0]) {
  print(name, Object.keys(others).join(), first, tail.length);
}
unpack({ age: 3 });
unpack({ name: "Ada", a: 1, b: 2 }, "xyz");
