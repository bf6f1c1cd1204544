import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const tones = {
  info: { icon: Info, ground: "bg-hover", ink: "text-soft" },
  good: { icon: CircleCheck, ground: "bg-tint", ink: "text-accent" },
  warn: { icon: TriangleAlert, ground: "bg-warn-tint", ink: "text-warn" },
  error: { icon: CircleAlert, ground: "bg-danger-tint", ink: "text-danger" },
};

type NoticeProps = {
  tone?: keyof typeof tones;
  /** Spans a pane from edge to edge. */
  bar?: boolean;
  actions?: ReactNode;
  children: ReactNode;
};

export function Notice({ tone = "info", bar, actions, children }: NoticeProps) {
  const { icon: Icon, ground, ink } = tones[tone];
  return (
    <div
      role={tone === "error" ? "alert" : "status"}
      className={`flex shrink-0 flex-wrap items-center gap-2 py-2 ${ground} ${bar ? "px-4" : "rounded-lg px-3"}`}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2">
        <Icon className={`mt-0.5 ${ink}`} />
        <div className="min-w-0 wrap-anywhere">{children}</div>
      </div>
      {actions}
    </div>
  );
}

type EmptyStateProps = { icon: LucideIcon; title: string; text?: ReactNode; children?: ReactNode };

export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps) {
  return (
    <div className="m-auto flex max-w-md flex-col items-center px-6 py-8 text-center">
      <span className="mb-3 grid size-10 place-items-center rounded-xl bg-chosen text-soft">
        <Icon className="size-5" />
      </span>
      <p className="text-[15px] font-semibold wrap-anywhere">{title}</p>
      {text && <p className="mt-1 wrap-anywhere text-soft">{text}</p>}
      {children && <div className="mt-4 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
