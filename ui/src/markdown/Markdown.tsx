import { lazy, memo, Suspense, useCallback, useRef } from "react";
import { Boundary } from "../controls/Boundary";
import { Found } from "../core/Marks";
import type { Written } from "./Rendered";

const Rendered = lazy(() => import("./Rendered"));

/** Text from anyone, models included. It shows plain until the renderer has loaded, or if that fails on it. */
export const Markdown = memo(function Markdown({ text, passage, links, breaks }: Written) {
  const prose = useRef<HTMLDivElement>(null);
  const showMark = useCallback(
    () => passage?.bringIntoView(prose.current?.querySelector("mark:not([data-found])") ?? null),
    [passage],
  );
  const plain = (
    <p className="whitespace-pre-wrap">
      <Found text={text} />
    </p>
  );
  return (
    <div ref={prose} dir="auto" className="prose">
      <Boundary fallback={plain}>
        <Suspense fallback={plain}>
          <Rendered text={text} passage={passage} links={links} breaks={breaks} onDrawn={showMark} />
        </Suspense>
      </Boundary>
    </div>
  );
});
