// Small functions that call and return each other: parser combinators, and callbacks.
(function () {
  "use strict";
  const ok = (value, rest) => ({ ok: true, value, rest });
  const failed = (rest) => ({ ok: false, value: null, rest });
  const isDigit = (code) => code >= 48 && code <= 57;
  const when = (test) => (text, at) => (test(text.charCodeAt(at)) ? ok(text[at], at + 1) : failed(at));
  const symbol = (wanted) => when((code) => code === wanted.charCodeAt(0));
  const map = (parser, change) => (text, at) => {
    const result = parser(text, at);
    return result.ok ? ok(change(result.value), result.rest) : result;
  };
  const either = (first, second) => (text, at) => {
    const result = first(text, at);
    return result.ok ? result : second(text, at);
  };
  const sequence = (...parsers) => (text, at) => {
    const values = [];
    for (const parser of parsers) {
      const { ok: matched, value, rest } = parser(text, at);
      if (!matched) return failed(at);
      values.push(value);
      at = rest;
    }
    return ok(values, at);
  };
  const many = (parser) => (text, at) => {
    const values = [];
    for (let result; (result = parser(text, at)).ok; at = result.rest) values.push(result.value);
    return ok(values, at);
  };
  const digit = when(isDigit);
  const number = map(sequence(digit, many(digit)), ([first, rest]) => +(first + rest.join("")));
  const atom = either(number, map(sequence(symbol("("), (text, at) => sum(text, at), symbol(")")), (it) => it[1]));
  const chain = (operand, sign, apply) =>
    map(sequence(operand, many(sequence(symbol(sign), operand))), ([first, rest]) =>
      rest.reduce((left, [, right]) => apply(left, right), first));
  const sum = chain(chain(atom, "*", (a, b) => (a * b) % 1009), "+", (a, b) => a + b);

  function counter() {
    let count = 0;
    const add = (step = 1) => { count += step; };
    for (let i = 0; i < 20; i++) add(i % 2 ? i : undefined);
    return count;
  }
  let total = 0;
  for (let i = 0; i < 9000; i++) total += sum(`${i}+(12*${i % 97}+7)*(3+4*5)+816`, 0).value + counter();
  print(total);
})();
