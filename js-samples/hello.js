// The smallest program: one global, one string, one call.
print("Hello, Hermes!");
