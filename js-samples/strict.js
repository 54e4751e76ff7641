// Strict code leaves `this` and `arguments` alone, and throws where sloppy code is silent.
"use strict";
function strict(a) {
  arguments[0] = "changed";
  print(a, typeof this);
}
strict("kept");
try { undeclared = 1; } catch (error) { print(error.name); }
try { Object.freeze({ a: 1 }).a = 2; } catch (error) { print(error.name); }
