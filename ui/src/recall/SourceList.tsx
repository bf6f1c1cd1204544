import { ChevronRight, X } from "lucide-react";
import { useState } from "react";
import type { Recollection } from "../backend/commands";
import { counted, Time } from "../controls/wording";
import { kindOf, titleOf } from "../core/kinds";

type Removal = { removed: boolean; onToggle: () => void };

function Entry({ source, startsOpen, removal }: { source: Recollection; startsOpen: boolean; removal?: Removal }) {
  const [open, setOpen] = useState(startsOpen);
  const [title, Icon, removed] = [titleOf(source), kindOf(source.kind).icon, removal?.removed];
  return (
    <li>
      <div className="flex items-center gap-1">
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="flex h-8 min-w-0 flex-1 items-center gap-2 rounded-md pr-2 pl-1 hover:bg-hover"
        >
          <ChevronRight className={`size-3.5 text-soft ${open ? "rotate-90" : ""}`} />
          <Icon className="text-soft" />
          <bdi className={`truncate ${removed ? "text-soft line-through" : "font-medium"}`}>{title}</bdi>
          {!removed && <span className="caption shrink-0">{counted(source.passages.length, "passage")}</span>}
        </button>
        {removal && (
          <button
            type="button"
            aria-label={`${removed ? "Put back" : "Leave out"} ${title}`}
            title={removed ? undefined : "Leave out of this message"}
            onClick={removal.onToggle}
            className="caption grid h-7 shrink-0 place-items-center rounded-md px-1.5 hover:bg-hover hover:text-ink"
          >
            {removed ? "Put back" : <X />}
          </button>
        )}
      </div>
      {open && (
        <div className="mr-2 mb-2 ml-8.5 grid grid-cols-1 gap-2 border-l-2 pl-3">
          {source.passages.map(({ speaker, at, text }, index) => (
            <blockquote key={index}>
              <p className="caption">
                {speaker && (
                  <>
                    <bdi className="font-medium">{speaker}</bdi> ·{" "}
                  </>
                )}
                <Time at={at} exact />
              </p>
              <p dir="auto" className={`wrap-anywhere whitespace-pre-wrap ${removed ? "text-soft" : ""}`}>
                {text}
              </p>
            </blockquote>
          ))}
        </div>
      )}
    </li>
  );
}

type SourceListProps = { sources: Recollection[]; unfolded?: boolean; removalOf?: (id: string) => Removal };

/** What recall found. Each source unfolds to the passages that would be sent. */
export function SourceList({ sources, unfolded = false, removalOf }: SourceListProps) {
  return (
    <ul aria-label="Sources">
      {sources.map((source) => (
        <Entry key={source.id} source={source} startsOpen={unfolded} removal={removalOf?.(source.id)} />
      ))}
    </ul>
  );
}
