// One string of each kind.
Object.foo = "bar";
print(Object.foo);
