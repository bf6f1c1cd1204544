import { defaultRangeExtractor, type Range, useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, use, useCallback, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { Table } from "../backend/commands";
import { isPlainEnter } from "../controls/keys";
import { useStore } from "../controls/store";
import { finding, useMatch } from "../core/finding";
import { SoughtPassage } from "../core/passage";
import { ColumnHeader } from "./ColumnHeader";
import { GridRow } from "./GridRow";

const rowHeight = 34;

/** `added` is the row that this person has just made, where typing goes on. */
export function Grid({
  table: { id, columns, rows },
  writable,
  added,
}: {
  table: Table;
  writable: boolean;
  added?: string;
}) {
  const scroller = useRef<HTMLDivElement>(null);
  const [focused, setFocused] = useState<string>();
  const kept = rows.findIndex((row) => row.id === focused);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 10,
    // A row that is being typed in stays drawn when it scrolls away, or its text would be lost.
    rangeExtractor: useCallback(
      (range: Range) =>
        [...new Set([...defaultRangeExtractor(range), kept])].filter((index) => index >= 0).sort((a, b) => a - b),
      [kept],
    ),
  });
  const focus = (row: number, column: string) =>
    scroller.current
      ?.querySelector<HTMLElement>(`[aria-rowindex="${row + 2}"] [data-column="${column}"] input`)
      ?.focus();

  const pattern = useStore(finding)?.pattern;
  const matching = useMemo(() => {
    const holds = (cell: unknown) =>
      !!pattern && (typeof cell === "string" || typeof cell === "number") && String(cell).search(pattern) >= 0;
    return rows.filter(({ cells }) => cells.some(holds)).map(({ id }) => ({ id, count: 1 }));
  }, [rows, pattern]);
  const recalled = use(SoughtPassage)?.message;
  const sought = useMatch(matching)?.part.id ?? recalled;
  const reveal = useEffectEvent(() => {
    const index = rows.findIndex((row) => row.id === sought);
    if (index >= 0) list.scrollToIndex(index, { align: "center" });
  });
  useEffect(() => reveal(), [sought]);

  const arrived = rows.some((row) => row.id === added) ? added : undefined;
  useEffect(() => setFocused(arrived), [arrived]);
  const entering = useRef<string>(undefined);
  useEffect(() => {
    if (!arrived || focused !== arrived || entering.current === arrived) return;
    entering.current = arrived;
    focus(kept, "0");
  });

  function onKeyDown(event: KeyboardEvent, row: number) {
    const column = (event.target as HTMLElement).closest<HTMLElement>("[data-column]")?.dataset.column;
    const step = isPlainEnter(event) ? 1 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!column || !step || event.nativeEvent.isComposing) return;
    event.preventDefault();
    focus(row + step, column);
  }

  return (
    <div ref={scroller} className="min-h-0 flex-1 scroll-pt-9 overflow-auto border-t">
      <div role="table" aria-label="Rows" aria-rowcount={rows.length + 1} className="w-max min-w-full">
        <div role="row" aria-rowindex={1} className="sticky top-0 z-10 flex h-9 border-b bg-panel">
          <div role="columnheader" className="w-12 shrink-0 border-r">
            <span className="sr-only">Row</span>
          </div>
          {columns.map((column) => (
            <ColumnHeader key={column.id} table={id} column={column} writable={writable} />
          ))}
        </div>
        <div role="rowgroup" className="relative" style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <div
                  key={row.id}
                  role="row"
                  aria-rowindex={index + 2}
                  aria-current={row.id === sought || undefined}
                  onFocus={() => setFocused(row.id)}
                  onKeyDown={(event) => onKeyDown(event, index)}
                  className={`absolute inset-x-0 flex border-b aria-[current]:bg-mark/50 ${row.copy_by ? "bg-warn-tint" : ""}`}
                  style={{ top: start, height: rowHeight }}
                >
                  <GridRow table={id} columns={columns} row={row} number={index + 1} writable={writable} />
                </div>
              )
            );
          })}
        </div>
      </div>
    </div>
  );
}
