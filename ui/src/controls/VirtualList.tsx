import { useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type ReactNode, useId, useRef } from "react";

type VirtualListProps = {
  label: string;
  count: number;
  rowHeight: number;
  /** -1 when no row is chosen. */
  chosen: number;
  onChoose: (index: number) => void;
  /** Enter or a click, where that differs from arriving by the arrow keys. */
  onActivate?: (index: number) => void;
  onRange?: (first: number, last: number) => void;
  children: (index: number) => ReactNode;
};

/** A list to choose from, which draws only the rows in view. */
export function VirtualList({
  label,
  count,
  rowHeight,
  chosen,
  onChoose,
  onActivate = onChoose,
  onRange,
  children,
}: VirtualListProps) {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    paddingStart: 6,
    paddingEnd: 6,
    onChange: ({ range }) => range && onRange?.(range.startIndex, range.endIndex),
  });
  const rows = list.getVirtualItems();

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter" && chosen >= 0) onActivate(chosen);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -count, End: count }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, chosen + step));
    list.scrollToIndex(index);
    onChoose(index);
  }

  return (
    <div
      ref={scroller}
      role="listbox"
      aria-label={label}
      aria-activedescendant={rows.some((row) => row.index === chosen) ? `${id}-${chosen}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      className="min-h-0 flex-1 overflow-y-auto -outline-offset-2"
    >
      <div className="relative" style={{ height: list.getTotalSize() }}>
        {rows.map(({ index, start }) => (
          <div
            key={index}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === chosen}
            aria-posinset={index + 1}
            aria-setsize={count}
            onClick={() => onActivate(index)}
            style={{ top: start, height: rowHeight - 2 }}
            className="absolute inset-x-1.5 flex cursor-default flex-col justify-center gap-0.5 overflow-hidden rounded-lg px-2.5 select-none hover:bg-hover aria-selected:bg-chosen"
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
