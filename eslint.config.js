import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "out"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
    },
  },
  {
    files: ["tests/**", "benches/**", ".ci/**"],
    languageOptions: { globals: globals.node },
  },
];
