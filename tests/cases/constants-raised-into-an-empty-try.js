// The two `try` regions start together, so the outer one opens with no instruction of its own.
(function () {
  var depth = 0, report = print;
  globalThis.guarded = function (f, context, list) {
    try {
      depth++;
      return f.apply(context, list);
    } catch (error) {
      report(error, depth);
    } finally {
      depth--;
    }
    return null;
  };
})();
print(guarded(function () { return 1; }), guarded(function () { throw 2; }));
