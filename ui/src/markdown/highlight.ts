import { createCssVariablesTheme, createHighlighterCoreSync, type LanguageInput, type ThemedToken } from "shiki/core";
import { createJavaScriptRegexEngine } from "shiki/engine/javascript";

/** Each grammar is its own chunk, loaded when a block first names it. */
const grammars: Array<[names: string[], grammar: LanguageInput]> = [
  [["c", "h", "cpp", "c++"], () => import("shiki/langs/c.mjs")],
  [["csharp", "cs", "c#"], () => import("shiki/langs/csharp.mjs")],
  [["css"], () => import("shiki/langs/css.mjs")],
  [["diff", "patch"], () => import("shiki/langs/diff.mjs")],
  [["go", "golang"], () => import("shiki/langs/go.mjs")],
  [["java"], () => import("shiki/langs/java.mjs")],
  [["json", "jsonc"], () => import("shiki/langs/json.mjs")],
  [["python", "py"], () => import("shiki/langs/python.mjs")],
  [["rust", "rs"], () => import("shiki/langs/rust.mjs")],
  [["shellscript", "bash", "sh", "shell", "zsh"], () => import("shiki/langs/shellscript.mjs")],
  [["sql"], () => import("shiki/langs/sql.mjs")],
  [["toml"], () => import("shiki/langs/toml.mjs")],
  [["tsx", "ts", "typescript", "js", "javascript", "jsx"], () => import("shiki/langs/tsx.mjs")],
  [["xml", "html", "svg"], () => import("shiki/langs/xml.mjs")],
  [["yaml", "yml"], () => import("shiki/langs/yaml.mjs")],
];

// The JavaScript engine needs no WebAssembly, which the content security policy forbids.
const highlighter = createHighlighterCoreSync({
  engine: createJavaScriptRegexEngine({ forgiving: true }),
  themes: [createCssVariablesTheme({ name: "variables" })],
  langs: [],
});

/** Null for a language that is not bundled. */
export async function tokenise(code: string, language: string): Promise<ThemedToken[][] | null> {
  const [names, grammar] = grammars.find(([names]) => names.includes(language)) ?? [];
  if (!names || !grammar) return null;
  await highlighter.loadLanguage(grammar);
  return highlighter.codeToTokensBase(code, { lang: names[0], theme: "variables", tokenizeMaxLineLength: 2000 });
}
