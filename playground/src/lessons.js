// The lessons of docs/strings.md, each with one thing to try. In the texts, backticks mark code.

/**
 * @typedef {object} Lesson
 * @property {string} id For the address.
 * @property {string} title
 * @property {string} text
 * @property {string} task
 * @property {[before: string, after: string]} edit What the task asks for.
 * @property {() => string} source
 * @property {string} string The one to watch.
 * @property {string} pane The one to watch, where only one fits.
 */

/** On later targets, the names of functions bid too, which spoils the round numbers. */
export const LESSON_TARGET = 96;

export const WELCOME = `// Type JavaScript here, and watch its
// strings become Hermes bytecode.
function describe(dish) {
  return dish.name + ", " + dish.soup;
}

var menu = {
  name: "splitpea",
  soup: "peasoup",
};
menu.story = "once upon a time";

print(describe(menu));
print(menu.story.indexOf("upon"));
print("café".length);
`;

/** `last` is read after all the others, so it loses every tie. @param {number} others @param {string} gap */
function crowd(others, gap) {
  const reads = Array.from({ length: others }, (_, at) => `this.p${at.toString(36)};${at % 4 === 3 ? "\n" : gap}`);
  return `function read(o) {
  return o.last;
}

// this.extra;

// ${others.toLocaleString("en-US")} other names, each read once.
${reads.join("")}
`;
}

const DIGITS = "0123456789".repeat(26).slice(0, 254);

/** @type {Lesson[]} */
export const LESSONS = [
  {
    id: "kinds",
    title: "A string against an identifier",
    text: "An instruction never holds text, only the ID of a row in the table. A String is only ever a value. An Identifier names a property somewhere, so the file holds its hash and the VM interns it on loading.",
    task: 'Add `print(Object.bar);` and watch the kind of `"bar"` in the table. One use as a name settles it.',
    edit: ["print(Object.foo);\n", "print(Object.foo);\nprint(Object.bar);\n"],
    source: () => 'Object.foo = "bar";\nprint(Object.foo);\n',
    string: "bar",
    pane: "table",
  },
  {
    id: "short",
    title: "GetByIdShort ends at 256 names",
    text: "`GetByIdShort` has one byte for the ID, so 256 names can use it. Each name bids the bytes that it would save, and ties go to the earlier use. Here exactly 256 names bid, and `last` just gets in.",
    task: "Remove the `//` before `this.extra`. Now `last` loses its short ID, and is read with `GetById`.",
    edit: ["// this.extra", "this.extra"],
    source: () => crowd(255, " "),
    string: "last",
    pane: "code",
  },
  {
    id: "long",
    title: "GetById ends at 65,536 names",
    text: "`GetById` has two bytes for the ID, which is enough for 65,536 names. With `read` and `last`, this script has exactly that many, and `last` just gets in.",
    task: "Remove the `//` before `this.extra`. Now `last` needs four bytes, and `GetByIdLong`.",
    edit: ["// this.extra", "this.extra"],
    // With spaces, an edit of it would be too long for the address.
    source: () => crowd(65_534, ""),
    string: "last",
    pane: "code",
  },
  {
    id: "packing",
    title: "Packing: strings share characters",
    text: 'A row holds an offset and a length, and nothing marks where a string ends. So one string can lie inside another, as `"lit"` does, or begin with the end of another, as `"peasoup"` does.',
    task: 'Print `"soupspoon"` too. It has nine characters: see how few the storage gains.',
    edit: ['"lit")', '"lit", "soupspoon")'],
    source: () => 'print("splitpea", "peasoup");\nprint("lit");\n',
    string: "peasoup",
    pane: "storage",
  },
  {
    id: "utf16",
    title: "UTF-16: one accent doubles a string",
    text: "An ASCII string takes a byte for each character. Any other is stored in UTF-16, at two bytes for each code unit, and an emoji is two units. The two encodings are stored apart.",
    task: 'Change `"cafe"` to `"café"`. It takes 8 bytes where it took 4, and shares its `é` with `"éclair"`.',
    edit: ['"cafe"', '"café"'],
    source: () => 'print("cafe");\nprint("éclair", "😀");\n',
    string: "cafe",
    pane: "storage",
  },
  {
    id: "overflow",
    title: "Overflow: 255 characters",
    text: "A row of the table is 4 bytes, with 8 bits for the length. This string has 254 characters, the most that fit. A longer one points into a second table, whose rows take 8 bytes.",
    task: "Add a character to the string. The file gains the section “overflow strings”.",
    edit: ['"0123', '"+0123'],
    source: () => `print("${DIGITS}");\n`,
    string: DIGITS,
    pane: "file",
  },
];
