import type { ReactNode } from "react";

export function PaneHeader({ children }: { children: ReactNode }) {
  return <div className="flex h-12 shrink-0 items-center gap-1 border-b pr-2.5 pl-4">{children}</div>;
}

export function PaneTitle({ children }: { children: ReactNode }) {
  return (
    <h1 className="min-w-0 flex-1 truncate font-semibold">
      <bdi>{children}</bdi>
    </h1>
  );
}

export function ListPane({ label, children }: { label: string; children: ReactNode }) {
  return (
    <section aria-label={label} className="flex w-[clamp(15rem,24vw,21rem)] shrink-0 flex-col border-r bg-panel">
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
