import { type ReactNode, use, useEffect, useState } from "react";
import type { ThemedToken } from "shiki/core";
import { CopyButton } from "../controls/Copy";
import { Found, FoundPattern } from "../core/Marks";

/** Colouring runs on the window's thread, so a huge listing stays plain. */
const longestColoured = 30_000;

function useTokens(code: string, language: string): ThemedToken[][] | null {
  const [coloured, setColoured] = useState<{ code: string; lines: ThemedToken[][] | null } | null>(null);
  useEffect(() => {
    if (!language || code.length > longestColoured) return;
    let current = true;
    import("./highlight")
      .then(({ tokenise }) => tokenise(code, language))
      .then(
        (lines) => current && setColoured({ code, lines }),
        () => setColoured(null),
      );
    return () => void (current = false);
  }, [code, language]);
  return coloured?.code === code ? coloured.lines : null;
}

type CodeBlockProps = {
  code: string;
  language: string;
  action?: ReactNode;
  /** Shown in place of the code. */
  children?: ReactNode;
};

export function CodeBlock({ code, language, action, children }: CodeBlockProps) {
  const pattern = use(FoundPattern);
  // A match may run across tokens, so code that has one goes without its colours.
  const hasMatch = !!pattern && code.search(pattern) >= 0;
  const lines = useTokens(code, language)?.map((tokens, line) => (
    <span key={line}>
      {line > 0 && "\n"}
      {tokens.map(({ offset, color, content }) => (
        <span key={offset} style={{ color }}>
          {content}
        </span>
      ))}
    </span>
  ));
  return (
    <div dir="ltr" className="rounded-lg border bg-panel">
      <div className="caption flex items-center pt-1 pr-1 pl-3">
        <span className="flex-1 truncate">{language || "text"}</span>
        {action}
        <CopyButton compact label="Copy code" text={code} />
      </div>
      {children || (
        <pre tabIndex={0} className="overflow-x-auto px-3 pb-3 text-sm">
          <code>{(!hasMatch && lines) || <Found text={code} />}</code>
        </pre>
      )}
    </div>
  );
}
