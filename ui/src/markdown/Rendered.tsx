import { Image } from "lucide-react";
import { createContext, isValidElement, lazy, type MouseEvent, type ReactNode, Suspense, use, useEffect } from "react";
import ReactMarkdown, { type Components, type ExtraProps, type Options } from "react-markdown";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import { perform } from "../core/commands";
import { type Passage, spanOf } from "../core/passage";
import { CodeBlock } from "./CodeBlock";
import { isClosedFence, withDollarMaths } from "./delimiters";
import { Diagram } from "./Diagram";
import { marking } from "./marking";

const Maths = lazy(() => import("./Maths"));

function Formula({ tex, display }: { tex: string; display: boolean }) {
  return (
    <Suspense fallback={<code>{tex}</code>}>
      <Maths tex={tex} display={display} />
    </Suspense>
  );
}

function Link({ href = "", children }: { href?: string; children: ReactNode }) {
  if (!/^(https?|mailto):/i.test(href)) return children;
  const follow = (event: MouseEvent) => {
    event.preventDefault();
    if (event.button < 2) void perform("browser.open", { url: href });
  };
  return (
    <a
      href={href}
      title={href}
      draggable={false}
      onClick={follow}
      onAuxClick={follow}
      onContextMenu={(event) => event.preventDefault()}
    >
      {children}
    </a>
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
  a: ({ href, children }) => <Link href={href}>{children}</Link>,
  // Fetching an image would tell its host that this text was read, and its address can carry private text out.
  img: ({ src, alt }) => (
    <Link href={src}>
      <Image className="mr-1 inline align-[-2px]" />
      {alt || "Image"} (not loaded)
    </Link>
  ),
  input: ({ checked }) => <input type="checkbox" disabled checked={checked} aria-label={checked ? "Done" : "To do"} />,
  code: ({ className, children }) =>
    className?.includes("math-inline") && typeof children === "string" ? (
      <Formula tex={children} display={false} />
    ) : (
      <code>{children}</code>
    ),
  pre: Block,
};

const plugins: Options["remarkPlugins"] = [remarkGfm, [remarkMath, { singleDollarTextMath: false }]];

function markingOf(passage: Passage | undefined, text: string): Options["rehypePlugins"] {
  const span = passage && spanOf(passage, text);
  const inSource = (offset: number) => withDollarMaths(text.slice(0, offset)).length;
  return span && [[marking, { from: inSource(span.from), to: inSource(span.to) }]];
}

/** With no plugin for raw HTML, react-markdown shows it as text. */
export default function Rendered({ text, passage, onDrawn }: { text: string; passage?: Passage; onDrawn: () => void }) {
  const source = withDollarMaths(text);
  useEffect(onDrawn, [onDrawn]);
  return (
    <Source value={source}>
      <ReactMarkdown remarkPlugins={plugins} rehypePlugins={markingOf(passage, text)} components={components}>
        {source}
      </ReactMarkdown>
    </Source>
  );
}
