// One character outside ASCII makes a whole string UTF-16.
print("cafe".length, "café".length, "éclair".length, "😀".length);
print("\ud83d".length);
