import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";

/** It follows `startsOpen` until the person opens or closes it. */
type FoldedProps = { label: string; startsOpen?: boolean; children: ReactNode };

export function Folded({ label, startsOpen = false, children }: FoldedProps) {
  const [open = startsOpen, setOpen] = useState<boolean>();
  return (
    <div className="min-w-0 text-soft">
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="-ml-1 flex items-center gap-1 rounded-md py-0.5 pr-1.5 hover:text-ink"
      >
        <ChevronRight className={open ? "rotate-90" : ""} />
        {label}
      </button>
      {open && <div className="mt-1 ml-1 border-l-2 pl-4">{children}</div>}
    </div>
  );
}
