import { createContext, type ReactNode, use, useEffect, useRef } from "react";
import { useStore } from "../controls/store";
import { finding, useNthIn } from "./finding";

/** What is being looked for in the text around. */
export const FoundPattern = createContext<RegExp | null>(null);

export function Found({ text }: { text: string }) {
  const pattern = use(FoundPattern);
  if (!pattern) return text;
  return text.split(pattern).map((part, index) =>
    index % 2 ? (
      <mark key={index} data-found className="scroll-mt-0">
        {part}
      </mark>
    ) : (
      part
    ),
  );
}

/** Marks the words that are being looked for, and centres the `nth` of them. */
export function Marks({ nth, children }: { nth?: number; children: ReactNode }) {
  const now = useStore(finding);
  const area = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const within = area.current;
    if (!now || nth === undefined || !within) return;
    let current: Element | undefined;
    // Markdown hides some matches, such as those in addresses, and is drawn some time after its text.
    function settle() {
      const marks = [...(within?.querySelectorAll("mark[data-found]") ?? [])];
      current?.removeAttribute("aria-current");
      current = marks[nth ?? 0] ?? marks.at(-1);
      current?.setAttribute("aria-current", "true");
      now?.bringIntoView(current ?? null);
    }
    const observer = new MutationObserver(settle);
    observer.observe(within, { childList: true, subtree: true });
    settle();
    return () => {
      observer.disconnect();
      current?.removeAttribute("aria-current");
    };
  }, [now, nth]);
  return (
    <div ref={area} className="contents">
      <FoundPattern value={now?.pattern ?? null}>{children}</FoundPattern>
    </div>
  );
}

/** For an item that is one text, which `children` show. */
export function MarksIn({ text, children }: { text: string; children: ReactNode }) {
  return <Marks nth={useNthIn(text)}>{children}</Marks>;
}
