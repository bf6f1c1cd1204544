import type { SnippetPart } from "../backend/commands";

const leadIn = 28;

export function Snippet({ parts }: { parts: SnippetPart[] }) {
  return (
    <bdi>
      {parts.map(({ text, hit }, index) => {
        if (hit) return <mark key={index}>{text}</mark>;
        // Rows are narrow, and the match must not be pushed out of sight.
        const letters = [...text];
        return index === 0 && parts.length > 1 && letters.length > leadIn
          ? `…${letters
              .slice(-leadIn)
              .join("")
              .replace(/^\S{0,12}\s/, "")}`
          : text;
      })}
    </bdi>
  );
}
