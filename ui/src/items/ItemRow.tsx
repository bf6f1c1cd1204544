import { Ellipsis, GitCompareArrows, Pin } from "lucide-react";
import { memo } from "react";
import { levels } from "../access/levels";
import type { ItemSummary } from "../backend/commands";
import type { Point } from "../controls/Menu";
import { capitalised, Time } from "../controls/wording";
import { iconOf, kindOf, titleOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import { unsentKey, useUnsentText } from "../drafts/unsent";

/** Enough to keep Markdown's marks from cluttering one line. */
function withoutMarks(preview: string): string {
  return preview
    .replace(/!?\[([^[\]]*)\]\([^)\s]*(\)|$)/g, "$1")
    .replace(/(^|\s)(#{1,6}|>|[-*] \[[ x]\])(?=\s)|\*\*|`+|!?\[\[|\]\]/g, "$1")
    .trim();
}

type ItemRowProps = {
  item: ItemSummary;
  /** For the sidebar, where all are chats and the headings give the date. */
  dense?: boolean;
  onMenu?: (item: ItemSummary, at: Point) => void;
};

export const ItemRow = memo(function ItemRow({ item, dense, onMenu }: ItemRowProps) {
  const { personal } = useWorkspace();
  const [draft] = useUnsentText(unsentKey(item.id));
  const Icon = iconOf(item);
  const { icon: AccessIcon, label: access } = levels[item.access];
  return (
    <>
      <div className="flex h-5 items-center gap-2">
        {item.conflict ? (
          <GitCompareArrows aria-label="In conflict" className="text-warn" />
        ) : (
          (!dense || item.people) && (
            <Icon
              aria-label={item.people ? "Discussion" : undefined}
              className={`text-soft ${dense ? "size-3.5" : ""}`}
            />
          )
        )}
        <bdi className={`truncate ${dense && !item.unread ? "" : "font-medium"}`}>{titleOf(item)}</bdi>
        {item.favourite && <Pin aria-label="Pinned" className="size-3 text-soft" />}
        {item.access !== "open" && <AccessIcon aria-label={access} className="size-3 text-soft" />}
        <span className="-ml-2 flex-1" />
        {item.unread && <span role="img" aria-label="Unread" className="size-2 shrink-0 rounded-full bg-accent" />}
        {onMenu && (
          // For the mouse alone. The keyboard has the menu key.
          <span
            aria-hidden
            title="Actions"
            className="-mr-1 hidden rounded p-0.5 text-soft group-hover/row:block hover:bg-hover hover:text-ink"
            onClick={(event) => {
              event.stopPropagation();
              const { left: x, bottom: y } = event.currentTarget.getBoundingClientRect();
              onMenu(item, { x, y });
            }}
          >
            <Ellipsis />
          </span>
        )}
      </div>
      <p className={`caption flex justify-between gap-2 ${dense ? "" : "mt-0.5 pl-6"}`}>
        <span className="truncate">
          {draft?.trim() ? (
            <>
              <span className="font-medium text-accent">Draft</span> · <bdi>{draft.slice(0, 160)}</bdi>
            </>
          ) : (
            <>
              {!personal && (
                <>
                  <bdi className="font-medium">{item.edited_by}</bdi> ·{" "}
                </>
              )}
              <bdi>
                {withoutMarks(item.preview) ||
                  (item.kind === "conversation" ? "No messages" : capitalised(kindOf(item.kind).name))}
              </bdi>
            </>
          )}
        </span>
        {!dense && <Time at={item.edited_at} />}
      </p>
    </>
  );
});
