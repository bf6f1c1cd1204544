import { useQueries } from "@tanstack/react-query";
import { GitCompareArrows, Star } from "lucide-react";
import { memo, useState } from "react";
import { levels } from "../access/levels";
import type { ItemSummary, ListItems } from "../backend/commands";
import { call } from "../backend/connection";
import { useStore } from "../controls/store";
import { VirtualList } from "../controls/VirtualList";
import { capitalised, Time } from "../controls/wording";
import { kindOf, titleOf } from "../core/kinds";
import { dataQuery } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { open, route, show } from "../navigation/route";

const pageSize = 100;
const rowsAhead = 20;

function pageOf(index: number): number {
  return Math.floor(Math.max(0, index) / pageSize);
}

export function pageQuery(filter: ListItems, page: number) {
  return dataQuery("item.list", { ...filter, offset: page * pageSize, limit: pageSize });
}

/** Enough to keep Markdown's marks from cluttering one line. */
function withoutMarks(preview: string): string {
  return preview.replace(/(^|\s)(#{1,6}|>|[-*] \[[ x]\])(?=\s)|\*\*|`+/g, "$1").trim();
}

const ItemRow = memo(function ItemRow({ item }: { item: ItemSummary }) {
  const { personal } = useWorkspace();
  const { icon: Icon } = kindOf(item.kind);
  const { icon: AccessIcon, label: access } = levels[item.access];
  return (
    <>
      <div className="flex items-center gap-2">
        {item.conflict ? (
          <GitCompareArrows aria-label="In conflict" className="text-warn" />
        ) : (
          <Icon className="text-soft" />
        )}
        <bdi className="truncate font-medium">{titleOf(item)}</bdi>
        {item.favourite && <Star aria-label="Favourite" className="size-3 fill-current text-accent" />}
        {item.access !== "open" && <AccessIcon aria-label={access} className="size-3 text-soft" />}
        {item.unread && (
          <span role="img" aria-label="Unread" className="ml-auto size-2 shrink-0 rounded-full bg-accent" />
        )}
      </div>
      <p className="caption flex justify-between gap-2 pl-6">
        <span className="truncate">
          {!personal && (
            <>
              <bdi className="font-medium">{item.author}</bdi> ·{" "}
            </>
          )}
          <bdi>{withoutMarks(item.preview) || capitalised(item.kind)}</bdi>
        </span>
        <Time at={item.updated_at} />
      </p>
    </>
  );
});

/** Holds only the pages around the rows in view, however long the list. */
export function ItemList({ label, filter, count }: { label: string; filter: ListItems; count: number }) {
  const { opened } = useStore(route);
  const [firstPage, setFirstPage] = useState(0);
  const [lastPage, setLastPage] = useState(0);
  const pages = useQueries({
    queries: Array.from({ length: lastPage - firstPage + 1 }, (_, step) => pageQuery(filter, firstPage + step)),
  });
  const loaded = new Map(
    pages.flatMap(({ data = [] }, step) =>
      data.map((item, row) => [(firstPage + step) * pageSize + row, item] as const),
    ),
  );

  async function choose(index: number, enter: boolean) {
    // Home and End jump to rows whose page is not loaded yet.
    const item =
      loaded.get(index) ?? (await call("item.list", { ...filter, offset: index, limit: 1 }).catch(() => []))[0];
    if (enter && item?.kind === "folder" && !item.trashed) show({ type: "folder", value: item.id });
    else if (item) open({ id: item.id });
  }

  return (
    <VirtualList
      label={label}
      count={count}
      rowHeight={58}
      chosen={[...loaded].find(([, { id }]) => id === opened?.id)?.[0] ?? -1}
      onChoose={(index) => choose(index, false)}
      onActivate={(index) => choose(index, true)}
      onRange={(first, last) => {
        setFirstPage(pageOf(first - rowsAhead));
        setLastPage(pageOf(last + rowsAhead));
      }}
    >
      {(index) => {
        const item = loaded.get(index);
        return item ? (
          <ItemRow item={item} />
        ) : (
          <span role="img" aria-label="Loading" className="h-3 w-2/3 rounded bg-hover" />
        );
      }}
    </VirtualList>
  );
}
