// A function takes its name from a key of any type.
var symbol = Symbol("tag"), bare = Symbol();
var object = { [symbol]() {}, [bare]: () => {}, [1 + 1]: function () {}, 1.5: () => {}, [null]() {}, [2n ** 3n]() {}, get [symbol.description]() {} };
class Fields { 2.5 = () => {}; 9n = () => {}; [true] = class {}; }
var fields = new Fields();
print(JSON.stringify([symbol, bare, 2, 1.5, null, 8].map((key) => object[key].name)));
print(Object.getOwnPropertyDescriptor(object, "tag").get.name, fields[2.5].name, fields[9].name, fields.true.name);
