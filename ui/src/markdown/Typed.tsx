import { Fragment, memo, type ReactNode } from "react";
import { Found } from "../core/Marks";
import { type Passage, type Span, spanOf } from "../core/passage";
import { literally } from "../core/patterns";
import { CodeBlock } from "./CodeBlock";
import { Link } from "./links";

const fence = /^ {0,3}(`{3,}|~{3,})[ \t]*([^\s`]*)[^\n`]*\n([^]*?)\n?(?:^ {0,3}\1[`~]*[ \t\r]*$|$(?![^]))/gm;
const address = String.raw`https?://[^\s<>"'\x60]*[^\s<>"'\x60.,;:!?)\]]`;

function Words({ text, mentions }: { text: string; mentions: string[] }) {
  const names = mentions.toSorted((a, b) => b.length - a.length).map(literally);
  const special = new RegExp(`(${[address, ...names.map((name) => String.raw`(?<![\w./])${name}(?!\w)`)].join("|")})`);
  return text.split(special).map((part, index) => {
    const words = <Found text={part} />;
    if (index % 2 === 0) return <Fragment key={index}>{words}</Fragment>;
    if (!part.startsWith("@"))
      return (
        <Link key={index} href={part}>
          {words}
        </Link>
      );
    return (
      <span key={index} className="rounded bg-tint px-0.5 font-medium text-accent">
        {words}
      </span>
    );
  });
}

type TypedProps = { text: string; mentions?: string[]; passage?: Passage };

/** What a person wrote, exactly as they typed it but for its code fences. */
export const Typed = memo(function Typed({ text, mentions = [], passage }: TypedProps) {
  const span = passage && spanOf(passage, text);
  const touches = ({ from, to }: Span) => !!span && span.from < to && span.to > from;
  const blocks: ReactNode[] = [];
  // The passage's first mark is the one to scroll to.
  let marks = 0;
  const markRef = () => (marks++ === 0 ? passage?.bringIntoView : undefined);

  function addWords(from: number, to: number) {
    const words = (start: number, end: number) => <Words text={text.slice(start, end)} mentions={mentions} />;
    if (!text.slice(from, to).trim()) return;
    const [start, end] = [Math.max(from, span?.from ?? 0), Math.min(to, span?.to ?? 0)];
    blocks.push(
      <p key={from} className="whitespace-pre-wrap [tab-size:4]">
        {touches({ from, to }) ? (
          <>
            {words(from, start)}
            <mark ref={markRef()}>{words(start, end)}</mark>
            {words(end, to)}
          </>
        ) : (
          words(from, to)
        )}
      </p>,
    );
  }

  let at = 0;
  for (const { 0: whole, 2: language = "", 3: code = "", index: from } of text.matchAll(fence)) {
    addWords(at, Math.max(at, from - 1));
    const block = <CodeBlock key={from} code={code} language={language.toLowerCase()} />;
    at = from + whole.length + 1;
    blocks.push(
      touches({ from, to: at }) ? (
        <mark key={from} ref={markRef()} className="whole">
          {block}
        </mark>
      ) : (
        block
      ),
    );
  }
  addWords(at, text.length);
  return (
    <div dir="auto" className="prose">
      {blocks}
    </div>
  );
});
