import type { ReactNode } from "react";

export function PaneHeader({ children }: { children: ReactNode }) {
  return (
    <div data-pane className="flex h-12 shrink-0 items-center gap-1 border-b pr-2.5 pl-4">
      {children}
    </div>
  );
}

export function PaneTitle({ children }: { children: ReactNode }) {
  return (
    <h1 className="min-w-0 flex-1 truncate font-semibold">
      <bdi>{children}</bdi>
    </h1>
  );
}

/** It lies `beside` the content, or has the whole width while nothing is open. */
export function ListPane({ label, beside, children }: { label: string; beside: boolean; children: ReactNode }) {
  const width = beside ? "w-[clamp(18rem,23vw,22rem)] shrink-0 border-r bg-panel" : "min-w-0 flex-1";
  return (
    <section data-pane="column" aria-label={label} className={`flex flex-col ${width}`}>
      {children}
    </section>
  );
}

export function ContentPane({ label, children }: { label: string; children: ReactNode }) {
  return (
    <section aria-label={label} className="flex min-w-0 flex-1 flex-col">
      {children}
    </section>
  );
}
