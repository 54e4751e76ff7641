// Constant data goes to the literal buffers; the rest is stored piece by piece.
var data = { id: 7, ratio: 0.5, tags: ["a", null, true], 3: "three" };
var id = data.id;
var mixed = { id, ["key" + id]: [1, , id], __proto__: data, twice() { return super.id * 2; } };
print(JSON.stringify(data), JSON.stringify(mixed), mixed.twice());
