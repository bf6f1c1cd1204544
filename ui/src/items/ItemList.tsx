import { useQueries } from "@tanstack/react-query";
import { X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import type { ItemSummary, ListItems } from "../backend/commands";
import { call } from "../backend/connection";
import { IconButton } from "../controls/Button";
import { pressed } from "../controls/keys";
import type { Point } from "../controls/Menu";
import { type Gesture, VirtualList } from "../controls/VirtualList";
import { dataQuery, useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { ItemMenu, pointedAt, runItemKey } from "./ItemMenu";
import { ItemRow } from "./ItemRow";

const pageSize = 50;
const rowsAhead = 15;

function pageOf(index: number): number {
  return Math.floor(Math.max(0, index) / pageSize);
}

export function pageQuery(filter: ListItems, page: number) {
  return dataQuery("item.list", {
    ...filter,
    by_edit: true,
    last_words: true,
    offset: page * pageSize,
    limit: pageSize,
  });
}

/** Holds only the pages around the rows in view, however long the list. */
function usePages(filter: ListItems) {
  const [firstPage, setFirstPage] = useState(0);
  const [lastPage, setLastPage] = useState(0);
  const pages = useQueries({
    queries: Array.from({ length: Math.max(1, lastPage - firstPage + 1) }, (_, step) =>
      pageQuery(filter, firstPage + step),
    ),
  });
  const loaded = new Map(
    pages.flatMap(({ data = [] }, step) =>
      data.map((item, row) => [(firstPage + step) * pageSize + row, item] as const),
    ),
  );
  function onRange(first: number, last: number) {
    setFirstPage(pageOf(first - rowsAhead));
    setLastPage(pageOf(last + rowsAhead));
  }
  /** Home, End and a long selection reach rows whose page is not loaded. */
  async function between(first: number, last: number): Promise<ItemSummary[]> {
    const rows = Array.from({ length: last - first + 1 }, (_, step) => loaded.get(first + step));
    if (rows.every((item) => !!item)) return rows;
    return call("item.list", { ...filter, by_edit: true, offset: first, limit: rows.length }).catch(() => []);
  }
  return { loaded, onRange, between };
}

/** The items that are picked to be changed together. They are read again as they change, and let go when they leave the list. */
function useSelection(filter: ListItems) {
  const [picked, setPicked] = useState<ItemSummary[]>([]);
  const { data: all, isFetching } = useData("item.list", filter, { enabled: picked.length > 0 });
  const selected = useMemo(() => {
    const ids = new Set(picked.map(({ id }) => id));
    return new Map((all ?? picked).filter(({ id }) => ids.has(id)).map((item) => [item.id, item]));
  }, [all, picked]);
  // What has left the list must not come back selected.
  if (picked.length > 0 && selected.size === 0 && !isFetching) setPicked([]);
  return { selected, setPicked };
}

type ItemListProps = {
  label: string;
  filter: ListItems;
  count: number;
  headings: Map<number, string>;
  /** The id of the item that is open. */
  opened: string | undefined;
  /** `passing` where the arrow keys have only arrived at it. */
  onOpen: (item: ItemSummary, passing: boolean) => void;
  dense?: boolean;
  before?: ReactNode;
};

export function ItemList({ filter, opened, onOpen, dense, ...list }: ItemListProps) {
  const workspace = useWorkspace();
  const { loaded, onRange, between } = usePages(filter);
  const { selected, setPicked } = useSelection(filter);
  // Items move as they change, so the cursor follows its item. Its place counts once that has left the list.
  const [cursor, setCursor] = useState<{ id: string; index: number; since: string | undefined }>();
  const anchor = useRef<number>(undefined);
  const indexOf = (id: string | undefined) => [...loaded].find(([, item]) => item.id === id)?.[0];
  const isStale = opened !== undefined && opened !== cursor?.since && opened !== cursor?.id;
  const chosen =
    (isStale ? indexOf(opened) : undefined) ?? indexOf(cursor?.id) ?? Math.min(cursor?.index ?? -1, list.count - 1);

  async function choose(index: number, { extend, toggle }: Gesture, passing: boolean) {
    const from = extend ? (anchor.current ??= chosen < 0 ? index : chosen) : index;
    const items = await between(Math.min(from, index), Math.max(from, index));
    const item = items.at(index < from ? 0 : -1);
    if (!item) return;
    setCursor({ id: item.id, index, since: opened });
    if (extend) return setPicked(items);
    anchor.current = undefined;
    if (toggle) {
      const now = selected.size > 0 ? [...selected.values()] : [...loaded.values()].filter(({ id }) => id === opened);
      const others = now.filter(({ id }) => id !== item.id);
      return setPicked(others.length < now.length ? others : [...now, item]);
    }
    setPicked([]);
    onOpen(item, passing);
  }

  const onMenu = useCallback(
    (item: ItemSummary, at: Point) =>
      pointedAt.set({ items: selected.has(item.id) ? [...selected.values()] : [item], at }),
    [selected],
  );

  function onKeyDown(event: KeyboardEvent) {
    const item = loaded.get(chosen);
    runItemKey(event, selected.size > 0 ? [...selected.values()] : item ? [item] : [], workspace);
    if (event.key === "Escape") setPicked([]);
    if (!pressed(event.nativeEvent, "Mod+A")) return;
    event.preventDefault();
    void between(0, list.count - 1).then(setPicked);
  }

  return (
    <>
      <VirtualList
        {...list}
        rowHeight={dense ? 46 : 54}
        chosen={chosen}
        isSelected={(index) => {
          const id = loaded.get(index)?.id;
          return !!id && (selected.size > 0 ? selected.has(id) : id === opened);
        }}
        onChoose={(index, gesture) => choose(index, gesture, true)}
        onActivate={(index, gesture) => choose(index, gesture, false)}
        onMenu={(index, at) => {
          const item = loaded.get(index);
          if (item) onMenu(item, at);
        }}
        onKeyDown={onKeyDown}
        onRange={onRange}
      >
        {(index) => {
          const item = loaded.get(index);
          return item ? (
            <ItemRow item={item} dense={dense} onMenu={onMenu} />
          ) : (
            <span role="img" aria-label="Loading" className="h-3 w-2/3 rounded bg-hover" />
          );
        }}
      </VirtualList>
      {selected.size > 0 && (
        <div className="flex h-10 shrink-0 items-center gap-0.5 border-t pr-2 pl-4">
          <p role="status" className="flex-1 font-medium">
            {selected.size.toLocaleString()} selected
          </p>
          <ItemMenu label="Actions for the selection" items={[...selected.values()]} />
          <IconButton label="Clear the selection" icon={X} onClick={() => setPicked([])} />
        </div>
      )}
    </>
  );
}
