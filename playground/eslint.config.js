// It is run from the root of the checkout, since the views that it shares lie in src/inspect.

import js from "@eslint/js";
import globals from "globals";

const message = "The user's text must stay text: build elements, and never parse HTML.";
const parsers = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "createContextualFragment"];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-restricted-properties": ["error", ...parsers.map((property) => ({ property, message }))],
      "prefer-const": "error",
    },
  },
  { files: ["playground/{tests,bench}/**"], languageOptions: { globals: globals.node } },
];
