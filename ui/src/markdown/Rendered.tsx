import { Image } from "lucide-react";
import { isValidElement, lazy, type MouseEvent, type ReactNode, Suspense } from "react";
import ReactMarkdown, { type Components, type Options } from "react-markdown";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import { perform } from "../core/commands";
import { CodeBlock } from "./CodeBlock";
import { withDollarMaths } from "./delimiters";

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
  pre({ children }) {
    const code = isValidElement<{ className?: string; children?: string }>(children) ? children.props : {};
    const language = /language-(\S+)/.exec(code.className ?? "")?.[1]?.toLowerCase() ?? "";
    const text = (code.children ?? "").replace(/\n$/, "");
    return language === "math" ? <Formula tex={text} display /> : <CodeBlock code={text} language={language} />;
  },
};

const plugins: Options["remarkPlugins"] = [remarkGfm, [remarkMath, { singleDollarTextMath: false }]];

/** With no plugin for raw HTML, react-markdown shows it as text. */
export default function Rendered({ text }: { text: string }) {
  return (
    <ReactMarkdown remarkPlugins={plugins} components={components}>
      {withDollarMaths(text)}
    </ReactMarkdown>
  );
}
