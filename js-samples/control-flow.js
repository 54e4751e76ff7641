// Loops, labels and a switch with fall-through.
function describe(n) {
  switch (n) {
    case 0: return "none";
    case 1:
    case 2: return "few";
    default: return n % 2 ? "odd" : "even";
  }
}
function count() {
  rows: for (var i = 0; ; i++) {
    var j = 0;
    do {
      if (i > 3) break rows;
      if (j === i) continue rows;
    } while (++j < 2);
    print(i, describe(i));
  }
  while (i--) if (i < 1) print(describe(i));
}
count();
