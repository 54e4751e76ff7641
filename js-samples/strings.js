// Strings, identifiers, and a name that is used as both.
var point = { length: 3, label: "length" };
print(point[point.label], point.label.length);
print("naïve ☃ 😀", "\ud800".charCodeAt(0), "".length);
