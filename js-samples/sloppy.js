// Only sloppy code has mapped `arguments`, `with`, implicit globals and hoisted block functions.
function sloppy(a) {
  arguments[0] = "mapped";
  with ({ b: "with" }) implicit = b;
  { function hoisted() { return "block"; } }
  print(a, implicit, hoisted(), typeof this);
}
sloppy("plain");
