// Stack traces call the script what its last `sourceURL` comment says. Other text is no comment.
//# sourceURL=overridden.js
print(new Error().stack.includes("screens/cart.js:3:"));
//# sourceURL=screens/cart.js
print(`
//# sourceURL=template.js
`.length);
