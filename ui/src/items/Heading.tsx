import { useEffect, useRef } from "react";
import type { Item } from "../backend/commands";
import { unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { useStore } from "../controls/store";
import { Time } from "../controls/wording";
import { titleOf } from "../core/kinds";
import type { Draft } from "../drafts/draft";
import { ExclusionNote } from "../recall/exclusion";
import { Tags } from "./Tags";

const titleStyle = "w-full font-semibold tracking-tight";

type HeadingProps = {
  item: Item;
  draft: Draft;
  writable: boolean;
  compact: boolean;
  fresh: boolean;
  onEnter: () => void;
};

export function Heading({ item, draft, writable, compact, fresh, onEnter }: HeadingProps) {
  const { title } = useStore(draft.state);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!fresh) return;
    input.current?.focus();
    input.current?.select();
  }, [fresh]);
  const size = compact ? "text-lg" : "text-2xl";
  return (
    <div
      className={`shrink-0 ${item.kind === "table" ? "px-4" : "column"} ${compact ? "pt-3 pb-2" : "pt-6 pb-4 xl:pt-10"}`}
    >
      {writable ? (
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
          className={`${titleStyle} ${size} truncate caret-accent outline-none`}
          {...unremembered}
        />
      ) : (
        <h2 dir="auto" className={`${titleStyle} ${size} wrap-anywhere`}>
          {titleOf({ title })}
        </h2>
      )}
      <div className="caption mt-1 flex min-h-6 flex-wrap items-center gap-x-2 gap-y-1">
        <span>
          <bdi>{item.author}</bdi> · <Time at={item.updated_at} />
        </span>
        <ExclusionNote item={item} />
        <Tags item={item} writable={writable} />
      </div>
    </div>
  );
}
