// Regex literals become regex bytecode at compile time.
print("a1b22".replace(/\d+/g, "#"), /^(h)ello$/i.exec("Hello")[1]);
print(/(?<=\$)\d+/.exec("cost: $42")[0], /^.$/u.test("😀"));
