import type { ReactNode } from "react";

export function initialOf(name: string): string {
  // Loading the rules for other scripts would hold up the window's start.
  const plain = /^\w(?=[ -~]|$)/.exec(name.trim())?.[0];
  return (plain ?? new Intl.Segmenter().segment(name.trim()).containing(0)?.segment)?.toUpperCase() ?? "?";
}

export function Avatar({ name, emoji, small }: { name: string; emoji?: string | null; small?: boolean }) {
  return (
    <span
      aria-hidden
      className={`grid shrink-0 place-items-center overflow-hidden rounded-full bg-tint font-semibold text-accent ${small ? "size-5 text-[10px]" : "size-8"}`}
    >
      {initialOf(emoji || name)}
    </span>
  );
}

export function Badge({ warn, children }: { warn?: boolean; children: ReactNode }) {
  return (
    <span
      className={`shrink-0 rounded-full px-1.5 text-[11px] leading-4.5 font-medium ${warn ? "bg-warn-tint text-warn" : "bg-chosen text-soft"}`}
    >
      {children}
    </span>
  );
}

type RowProps = { lead?: ReactNode; title: string; badge?: ReactNode; detail?: ReactNode; children?: ReactNode };

/** A person, an invitation or a link in a short list, with its controls at the end. */
export function Row({ lead, title, badge, detail, children }: RowProps) {
  return (
    <li className="flex min-h-11 items-center gap-3 py-1">
      {lead}
      <div className="min-w-0 flex-1">
        <p className="flex items-center gap-2">
          <bdi className="truncate font-medium">{title}</bdi>
          {badge}
        </p>
        {detail && <p className="caption wrap-anywhere">{detail}</p>}
      </div>
      <div className="flex shrink-0 items-center gap-1.5">{children}</div>
    </li>
  );
}
