// Hand-written `each`, `map` and `fold`, whose callbacks share their caller's variables.
(function () {
  "use strict";
  function each(list, visit) {
    for (let i = 0; i < list.length; i++) visit(list[i], i);
  }
  function sum(list) {
    let total = 0;
    each(list, (item) => { total += item; });
    return total;
  }
  function countAbove(list, limit) {
    return list.filter((item) => item > limit).length;
  }
  function scaled(list, factor) {
    return list.map((item) => item * factor);
  }
  const small = [3, 1, 4], large = [1, 5, 9, 2, 6, 5, 3, 5];
  let result = 0;
  for (let i = 0; i < 15000; i++) {
    result += sum(small) + sum(scaled(large, i & 7)) + countAbove(large, 4) + countAbove(scaled(small, 2), i & 3);
  }
  print(result);
})();
