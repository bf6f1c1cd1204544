import type { ReactNode } from "react";

const reveal = (element: Element | null) => element?.scrollIntoView({ block: "nearest" });

/** For news that may appear below the fold. It is scrolled to once, when it appears. */
export function InView({ children }: { children: ReactNode }) {
  return (
    <div ref={reveal} className="scroll-mb-8">
      {children}
    </div>
  );
}
