// Runs first in a program that iterates asynchronously, where the VM lacks the symbol.
if (!Symbol.asyncIterator) {
  Object.defineProperty(Symbol, "asyncIterator", { value: Symbol("Symbol.asyncIterator") });
}
