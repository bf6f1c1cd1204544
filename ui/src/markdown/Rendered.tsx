import { createContext, isValidElement, lazy, type ReactNode, Suspense, use, useEffect, useMemo } from "react";
import ReactMarkdown, { type Components, defaultUrlTransform, type ExtraProps, type Options } from "react-markdown";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import type { NoteLink } from "../backend/commands";
import { Found, FoundPattern } from "../core/Marks";
import { type Passage, type Span, spanOf } from "../core/passage";
import { finderOf, NoteLinks } from "./addresses";
import { CodeBlock } from "./CodeBlock";
import { isClosedFence, withDollarMaths } from "./delimiters";
import { Diagram } from "./Diagram";
import { FrontMatter, frontMatterOf } from "./FrontMatter";
import { imageTags } from "./imageTags";
import { BlockedPicture, Link, NotePicture } from "./links";
import { keepingBreaks, marking, markingFound } from "./marking";
import { wikiLinks } from "./wikiLinks";

const Maths = lazy(() => import("./Maths"));

function Formula({ tex, display }: { tex: string; display: boolean }) {
  return (
    <Suspense fallback={<code>{tex}</code>}>
      <Maths tex={tex} display={display} />
    </Suspense>
  );
}

const Source = createContext("");

function Block({ node, children }: ExtraProps & { children?: ReactNode }) {
  const code = isValidElement<{ className?: string; children?: string }>(children) ? children.props : {};
  const language = /language-(\S+)/.exec(code.className ?? "")?.[1]?.toLowerCase() ?? "";
  const text = (code.children ?? "").replace(/\n$/, "");
  if (language === "math") return <Formula tex={text} display />;
  if (language !== "mermaid") return <CodeBlock code={text} language={language} />;
  const written = use(Source).slice(node?.position?.start.offset, node?.position?.end.offset);
  return <Diagram source={text} finished={isClosedFence(written)} />;
}

const components: Components = {
  a: Link,
  img: BlockedPicture,
  input: ({ checked }) => <input type="checkbox" disabled checked={checked} aria-label={checked ? "Done" : "To do"} />,
  code: ({ className, children }) =>
    className?.includes("math-inline") && typeof children === "string" ? (
      <Formula tex={children} display={false} />
    ) : (
      <code>{typeof children === "string" ? <Found text={children} /> : children}</code>
    ),
  pre: Block,
};
const noteComponents: Components = { ...components, img: NotePicture };

type Plugins = NonNullable<Options["remarkPlugins"]>;

const plugins: Plugins = [remarkGfm, [remarkMath, { singleDollarTextMath: false }]];

function markingOf(span: Span | undefined, text: string): Plugins {
  const inSource = (offset: number) => withDollarMaths(text.slice(0, offset)).length;
  return span ? [[marking, { from: inSource(span.from), to: inSource(span.to) }]] : [];
}

/**
 * `links` makes it a note, which may have front matter, and pictures and links that lead to items. With `breaks`, a
 * single line break stays one.
 */
export type Written = { text: string; passage?: Passage; links?: NoteLink[]; breaks?: boolean };

/** With no plugin for raw HTML, react-markdown shows it as text. */
export default function Rendered({ text, passage, links, breaks, onDrawn }: Written & { onDrawn: () => void }) {
  const find = useMemo(() => finderOf(links ?? []), [links]);
  const yaml = links ? frontMatterOf(text) : "";
  // Blanks stand in for the front matter, so that a passage keeps its place.
  const body = yaml.replace(/[^\n]/g, " ") + text.slice(yaml.length);
  const [source, span] = [withDollarMaths(body), passage && spanOf(passage, text)];
  const properties = yaml && <FrontMatter yaml={yaml} />;
  const pattern = use(FoundPattern);
  const found: Plugins = pattern ? [[markingFound, pattern]] : [];
  useEffect(onDrawn, [onDrawn]);
  return (
    <NoteLinks value={find}>
      {span && span.to <= yaml.length ? <mark className="whole">{properties}</mark> : properties}
      <Source value={source}>
        <ReactMarkdown
          remarkPlugins={links?.length ? [...plugins, [wikiLinks, find], [imageTags, find]] : plugins}
          rehypePlugins={[...(breaks ? [keepingBreaks] : []), ...markingOf(span, body), ...found]}
          urlTransform={(url) => (find(url) ? url : defaultUrlTransform(url))}
          components={links ? noteComponents : components}
        >
          {source}
        </ReactMarkdown>
      </Source>
    </NoteLinks>
  );
}
