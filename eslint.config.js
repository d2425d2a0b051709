import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  { files: ["xtask/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // A page's scripts share one scope. The type checker knows which names that holds.
  {
    files: ["crates/**"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off" },
  },
];
