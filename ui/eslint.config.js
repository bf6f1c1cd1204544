import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import globals from "globals";
import typescript from "typescript-eslint";

// The folders of src, lowest first. Each may import only from those before it.
const layers = [
  "backend",
  "controls",
  "navigation",
  "core",
  "drafts",
  "markdown",
  "editor",
  "drive",
  "storage",
  "account",
  "workspaces",
  "replacing",
  "joining",
  "sharing",
  "access",
  "recall",
  "models",
  "files",
  "tables",
  "schedules",
  "automation",
  "reminders",
  "memory",
  "comments",
  "conversation",
  "temporary",
  "conflicts",
  "importing",
  "exporting",
  "items",
  "search",
  "activity",
  "integrations",
  "settings",
  "app",
];

const oneWayImports = layers.slice(0, -1).map((layer, index) => ({
  files: [`ui/src/${layer}/**`],
  rules: {
    "no-restricted-imports": ["error", { patterns: layers.slice(index + 1).map((higher) => `../${higher}/*`) }],
  },
}));

const webviewStorage = ["localStorage", "sessionStorage", "indexedDB", "caches"].map((name) => ({
  name,
  message: "The webview writes this to disk unencrypted.",
}));

// Paths start at the repository's root, so that one run also covers tests/window.
export default typescript.config(
  { ignores: ["**/.venv", "ui/dist", "ui/dist-test", "ui/test-results", "ui/src/backend/commands.ts"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["ui/src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { "react-hooks": hooks },
    rules: {
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      "no-restricted-globals": ["error", ...webviewStorage],
      "no-console": "error",
      "@typescript-eslint/no-misused-promises": [
        "error",
        { checksVoidReturn: { attributes: false, properties: false } },
      ],
    },
  },
  oneWayImports,
);
