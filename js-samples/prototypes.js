// Constructors, accessors, `in`, `delete` and `for…in`.
function Point(x) { this.x = x; }
Point.prototype = {
  get double() { return this.x * 2; },
  set double(value) { this.x = value / 2; },
};
var point = new Point(1);
point.double = 8;
for (var key in point) print(key, point[key]);
print(point instanceof Point, delete point.x, "x" in point);
