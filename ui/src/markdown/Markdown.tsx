import { lazy, memo, Suspense } from "react";
import { Boundary } from "../controls/Boundary";

const Rendered = lazy(() => import("./Rendered"));

/** Text from anyone, models included. It shows plain until the renderer has loaded, or if that fails on it. */
export const Markdown = memo(function Markdown({ text }: { text: string }) {
  const plain = <p className="whitespace-pre-wrap">{text}</p>;
  return (
    <div dir="auto" className="prose">
      <Boundary fallback={plain}>
        <Suspense fallback={plain}>
          <Rendered text={text} />
        </Suspense>
      </Boundary>
    </div>
  );
});
