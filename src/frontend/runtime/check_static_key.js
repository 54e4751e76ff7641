/** The VM would skip such a member without a word. @type {(key: unknown) => void} */
(key) => {
  if (key === "prototype" || key === "caller" || key === "arguments") {
    throw new TypeError("A static member cannot be named " + key);
  }
};
