const code = /(?<fence>`{3,}|~{3,})[^]*?(?:\k<fence>|$(?![^]))|(?<ticks>`{1,2})[^`\n]+\k<ticks>/;
const doubleDollars = /\$\$[^$]+\$\$/;
const brackets = /^(?<indent>[ \t]*)\\\[\s*(?<display>[^]{1,4000}?)\s*\\\][ \t]*$/;
const parentheses = /\\\((?<inline>.{1,1000}?)\\\)/;
// Pandoc's rule, under which "$5 and $10" stays money.
const singleDollars = /(?<![\\\w])\$(?<dollars>[^\s$](?:[^$\n`]*[^\s$\\])?)\$(?!\d)/;

const spans = new RegExp(
  [code, doubleDollars, brackets, parentheses, singleDollars].map(({ source }) => source).join("|"),
  "gm",
);

/** Models write maths in several ways, and the parser knows one. Code is matched first, so that it is left alone. */
export function withDollarMaths(text: string): string {
  return text.replace(spans, (span: string, ...rest: unknown[]) => {
    const { indent = "", display, inline, dollars } = rest.at(-1) as Record<string, string | undefined>;
    if (display) return ["$$", display, "$$"].map((line) => indent + line).join("\n");
    const tex = inline ?? dollars;
    return tex ? `$$${tex}$$` : span;
  });
}

/** Markdown ends an open fence at the end of the text, so one that is still being written parses like a whole one. */
export function isClosedFence(block: string): boolean {
  const opening = /^(`+|~+)/.exec(block.trimStart())?.[0];
  const lastLine = block.slice(block.lastIndexOf("\n") + 1).replace(/[\s>]/g, "");
  return !!opening && block.includes("\n") && lastLine.startsWith(opening) && /^(`+|~+)$/.test(lastLine);
}
