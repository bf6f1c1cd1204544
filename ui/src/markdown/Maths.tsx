import katex from "katex";
import "katex/dist/katex.min.css";
import { useLayoutEffect, useRef } from "react";

export default function Maths({ tex, display }: { tex: string; display: boolean }) {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    // Untrusted, so no \href or \includegraphics; and KaTeX's warnings would quote the text in the console.
    const options = { displayMode: display, trust: false, strict: false, throwOnError: false, maxSize: 20 };
    if (host.current) katex.render(tex, host.current, { ...options, errorColor: "var(--color-danger)" });
  }, [tex, display]);
  return <span ref={host} dir="ltr" className={display ? "block" : undefined} />;
}
