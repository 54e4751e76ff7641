// A template with many substitutions that are strings.
(function () {
  "use strict";
  const rows = [];
  for (let i = 0; i < 100; i++) rows.push({ kind: "k" + i, name: "b", size: "c", unit: "cm", note: "s" });
  let total = 0;
  for (let round = 0; round < 1000; round++) {
    for (const row of rows) total += `${row.kind} ${row.name}, ${row.size} ${row.unit}: ${row.note}`.length;
  }
  print(total);
})();
