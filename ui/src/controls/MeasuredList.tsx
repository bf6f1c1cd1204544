import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useCallback, useRef } from "react";

type MeasuredListProps<T> = { label: string; entries: T[]; children: (entry: T) => ReactNode };

/** A list to read, whose entries differ in height. Only those in view are drawn. */
export function MeasuredList<T extends { id: string }>({ label, entries, children }: MeasuredListProps<T>) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: entries.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => entries[index]?.id ?? index, [entries]),
    estimateSize: () => 72,
    overscan: 6,
  });
  return (
    <div ref={scroller} tabIndex={0} className="min-h-0 flex-1 overflow-y-auto -outline-offset-2">
      <ul aria-label={label} className="relative" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ key, index, start }) => (
          <li
            key={key}
            data-index={index}
            ref={list.measureElement}
            className="column absolute inset-x-0"
            style={{ top: start }}
          >
            {entries[index] && children(entries[index])}
          </li>
        ))}
      </ul>
    </div>
  );
}
