import { lazy, memo, Suspense, useCallback, useRef } from "react";
import { Boundary } from "../controls/Boundary";
import type { Written } from "./Rendered";

const Rendered = lazy(() => import("./Rendered"));

/** Text from anyone, models included. It shows plain until the renderer has loaded, or if that fails on it. */
export const Markdown = memo(function Markdown({ text, passage, links }: Written) {
  const prose = useRef<HTMLDivElement>(null);
  const showMark = useCallback(() => passage?.bringIntoView(prose.current?.querySelector("mark") ?? null), [passage]);
  const plain = <p className="whitespace-pre-wrap">{text}</p>;
  return (
    <div ref={prose} dir="auto" className="prose">
      <Boundary fallback={plain}>
        <Suspense fallback={plain}>
          <Rendered text={text} passage={passage} links={links} onDrawn={showMark} />
        </Suspense>
      </Boundary>
    </div>
  );
});
