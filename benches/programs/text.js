// A tokeniser, templates and a count of words in a `Map`.
(function () {
  "use strict";
  const isLetter = (c) => (c >= "a" && c <= "z") || (c >= "A" && c <= "Z");
  function words(text) {
    const found = [];
    let at = 0;
    const skip = (test) => { while (at < text.length && test(text[at])) at++; };
    while (at < text.length) {
      skip((c) => !isLetter(c));
      const start = at;
      skip(isLetter);
      if (at > start) found.push(text.slice(start, at).toLowerCase());
    }
    return found;
  }
  const counts = new Map();
  for (let i = 0; i < 2500; i++) {
    for (const word of words(`The ${i % 2 ? "quick" : "slow"} brown fox, number ${i}, jumps over the lazy dog.`)) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
    }
  }
  print([...counts].map(([word, count]) => `${word}=${count}`).join(" "));
})();
