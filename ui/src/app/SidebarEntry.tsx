import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { useStore } from "../controls/store";
import { route, show, type View, viewKey } from "../navigation/route";

type EntryProps = { label: string; icon: LucideIcon; current?: boolean; onClick: () => void; children?: ReactNode };

export function SidebarEntry({ label, icon: Icon, current, onClick, children }: EntryProps) {
  return (
    <button
      type="button"
      aria-current={current ? "page" : undefined}
      onClick={onClick}
      className="flex h-7 w-full min-w-0 shrink-0 items-center gap-2.5 rounded-md px-2 text-start hover:bg-hover aria-[current]:bg-chosen aria-[current]:font-medium"
    >
      <Icon className={current ? "text-accent" : "text-soft"} />
      <span className="min-w-0 flex-1 truncate">
        <bdi>{label}</bdi>
      </span>
      {children}
    </button>
  );
}

export function ViewEntry({ view, ...entry }: Omit<EntryProps, "onClick"> & { view: View }) {
  return (
    <SidebarEntry current={viewKey(useStore(route).view) === viewKey(view)} onClick={() => show(view)} {...entry} />
  );
}

export function SidebarHeading({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="caption mt-3 flex h-7 shrink-0 items-center justify-between pl-2 font-medium">
      {title}
      {children}
    </div>
  );
}
