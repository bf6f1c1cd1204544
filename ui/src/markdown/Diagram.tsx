import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Code } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../controls/Button";
import { useColourScheme } from "../controls/useColourScheme";
import { CodeBlock } from "./CodeBlock";
import type { Drawing } from "./drawing";

/** A wide diagram shrinks this far to fit, and then scrolls. */
const smallestScale = 0.55;

/** False for text that cannot be drawn. It is cached, so that a message which scrolls back into view keeps its height. */
function useDrawing(source: string, finished: boolean): Drawing | false | undefined {
  const scheme = useColourScheme();
  return useQuery({
    queryKey: ["diagram", finished ? source : null, scheme],
    enabled: finished,
    placeholderData: keepPreviousData,
    // Every change to the workspace asks again, and changes no drawing.
    queryFn: async ({ client, queryKey }) =>
      client.getQueryData<Drawing | false>(queryKey) ??
      (await import("./drawing")).draw(source, scheme).catch(() => false as const),
  }).data;
}

/** Mermaid's text shows as code until it is `finished` and drawn, and stays so if it is no diagram. */
export function Diagram({ source, finished }: { source: string; finished: boolean }) {
  const drawing = useDrawing(source, finished);
  const [asSource, setAsSource] = useState(false);
  if (!finished || !drawing) return <CodeBlock code={source} language="mermaid" />;
  const { url, width, height } = drawing;
  const toggle = (
    <IconButton label="Show the source" icon={Code} aria-pressed={asSource} onClick={() => setAsSource(!asSource)} />
  );
  return (
    <CodeBlock code={source} language="mermaid" action={toggle}>
      {!asSource && (
        <div tabIndex={0} className="overflow-x-auto px-3 pb-3">
          <img
            src={url}
            alt="Diagram"
            width={width}
            height={height}
            draggable={false}
            className="mx-auto"
            style={{ minWidth: width * smallestScale, aspectRatio: width / height }}
          />
        </div>
      )}
    </CodeBlock>
  );
}
