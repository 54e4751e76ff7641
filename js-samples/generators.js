// Leaving `for…of` early closes the generator, which runs its `finally`.
function* numbers() {
  try {
    yield 1;
    yield* [2, 3];
  } finally {
    print("closed");
  }
}
for (const n of numbers()) {
  print(n);
  if (n === 2) break;
}
