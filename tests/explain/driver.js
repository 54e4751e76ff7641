// What a test can do with the page, and see of it. It knows only the DOM.
const $ = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
const chosen = () => $("#chosen code").textContent;

function press(key) {
  const event = new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true });
  document.activeElement.dispatchEvent(event);
  return chosen();
}

function type(text) {
  document.activeElement.value = text;
  document.activeElement.dispatchEvent(new Event("input"));
  return chosen();
}

function click(pane, text) {
  [...$(pane).querySelectorAll(".mark")].find((it) => it.textContent === text).click();
}

function lit() {
  return {
    source: all("#source .lit"),
    ir: all("#ir .lit"),
    table: all("#table [aria-selected=true] > :last-child"),
    code: all("#code .lit").filter((text) => !text.startsWith("[")),
    storage: all("#storage .cell.lit").join(""),
    shared: all("#storage .cell.lit.shared").join(""),
  };
}

function report(scenario) {
  let result;
  try {
    result = scenario();
  } catch (error) {
    result = String(error);
  }
  // Digits survive the DOM's way back to text.
  document.documentElement.textContent = `RESULT ${new TextEncoder().encode(JSON.stringify(result))} `;
}
