import { useEffect, useRef } from "react";
import type { Item } from "../backend/commands";
import { unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { useStore } from "../controls/store";
import { Time } from "../controls/wording";
import { titleOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import type { Draft } from "../drafts/draft";
import { ExclusionNote } from "../recall/exclusion";
import { Tags } from "./Tags";

type TitleProps = { draft: Draft; writable: boolean; fresh: boolean; className: string; onEnter: () => void };

export function Title({ draft, writable, fresh, className, onEnter }: TitleProps) {
  const { title } = useStore(draft.state);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!fresh) return;
    input.current?.focus();
    input.current?.select();
  }, [fresh]);
  if (!writable)
    return (
      <h2 dir="auto" className={`font-semibold wrap-anywhere ${className}`}>
        {titleOf({ title })}
      </h2>
    );
  return (
    <input
      ref={input}
      aria-label="Title"
      placeholder="Untitled"
      dir="auto"
      value={title}
      onChange={(event) => draft.edit({ title: event.target.value })}
      onBlur={() => draft.flush()}
      onKeyDown={(event) => {
        if (!isPlainEnter(event)) return;
        event.preventDefault();
        onEnter();
      }}
      className={`truncate font-semibold caret-accent outline-none ${className}`}
      {...unremembered}
    />
  );
}

export function Byline({ item: { author, edited_by, edited_at } }: { item: Item }) {
  if (useWorkspace().personal)
    return (
      <span>
        Edited <Time at={edited_at} />
      </span>
    );
  return (
    <span>
      {author !== edited_by && (
        <>
          Started by <bdi>{author}</bdi> ·{" "}
        </>
      )}
      Edited by <bdi>{edited_by}</bdi>, <Time at={edited_at} />
    </span>
  );
}

export function Heading({ item, compact, ...title }: Omit<TitleProps, "className"> & { item: Item; compact: boolean }) {
  return (
    <div className={`shrink-0 ${compact ? "px-4 pt-3 pb-2" : "column pt-6 pb-4 xl:pt-10"}`}>
      <Title {...title} className={`w-full tracking-tight ${compact ? "text-lg" : "text-2xl"}`} />
      <div className="caption mt-1 flex min-h-6 flex-wrap items-center gap-x-2 gap-y-1">
        <Byline item={item} />
        <ExclusionNote item={item} />
        <Tags item={item} writable={title.writable} />
      </div>
    </div>
  );
}
