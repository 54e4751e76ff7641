// Light or dark: the system's choice, until the visitor makes another.

const KEY = "minihbc-theme";

/** @param {HTMLElement} toggle */
export function makeThemeToggle(toggle) {
  const { style } = document.documentElement;
  const system = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  withStorage((storage) => (style.colorScheme = storage.getItem(KEY) ?? ""));
  toggle.addEventListener("click", () => {
    const wanted = (style.colorScheme || system()) === "dark" ? "light" : "dark";
    style.colorScheme = wanted === system() ? "" : wanted;
    withStorage((storage) => storage.setItem(KEY, style.colorScheme));
  });
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // A browser that blocks storage just forgets the choice.
  }
}
