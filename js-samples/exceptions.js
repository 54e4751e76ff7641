// `finally` runs on every way out, and `catch` needs no binding.
function attempt(fail) {
  try {
    if (fail) throw new RangeError("too far");
    return "fine";
  } catch (error) {
    return error.message;
  } finally {
    print("finally");
  }
}
print(attempt(false), attempt(true));
try { null.x; } catch { print("caught"); }
