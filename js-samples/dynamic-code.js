// `eval` sees globals, and `import()` rejects its promise. Both compile with a warning.
var answer = 42;
print(eval("answer + 1"));
import("./missing.js").catch(() => print("rejected"));
