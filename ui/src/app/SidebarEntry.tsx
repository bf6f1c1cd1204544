import { ChevronRight, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

type EntryProps = ComponentProps<"button"> & {
  label: string;
  icon: LucideIcon;
  current?: boolean;
  /** Only its icon shows. */
  compact?: boolean;
  /** How many things in it are waiting. */
  waiting?: number;
};

export function SidebarEntry({ label, icon: Icon, current, compact, waiting = 0, children, ...rest }: EntryProps) {
  const place = compact ? "absolute -top-0.5 -right-1" : "";
  return (
    <button
      type="button"
      aria-current={current ? "page" : undefined}
      title={compact ? label : undefined}
      className="group/entry relative flex h-7 w-full min-w-0 shrink-0 items-center gap-2.5 rounded-md px-2 text-start hover:bg-hover aria-[current]:bg-chosen aria-[current]:font-medium"
      {...rest}
    >
      <Icon className={current ? "text-accent" : "text-soft"} />
      <span className={compact ? "sr-only" : "min-w-0 flex-1 truncate"}>
        <bdi>{label}</bdi>
      </span>{" "}
      {waiting > 0 && (
        <span className={`rounded-full bg-accent px-1.5 text-[11px] leading-4 font-semibold text-on-accent ${place}`}>
          {waiting}
        </span>
      )}
      {!compact && children}
    </button>
  );
}

type SectionProps = {
  title: string;
  folded?: boolean;
  onFold?: (folded: boolean) => void;
  action?: ReactNode;
  children: ReactNode;
};

export function SidebarSection({ title, folded = false, onFold, action, children }: SectionProps) {
  return (
    <div role="group" aria-label={title} className="px-2 pt-2">
      <div className="caption flex h-7 items-center justify-between font-medium">
        {onFold ? (
          <button
            type="button"
            aria-expanded={!folded}
            onClick={() => onFold(!folded)}
            className="group flex h-6 items-center gap-1 rounded-md px-2 hover:text-ink"
          >
            {title}
            <ChevronRight
              className={`size-3 ${folded ? "" : "rotate-90 opacity-0 group-hover:opacity-100 group-focus-visible:opacity-100"}`}
            />
          </button>
        ) : (
          <span className="px-2">{title}</span>
        )}
        {action}
      </div>
      {!folded && children}
    </div>
  );
}
