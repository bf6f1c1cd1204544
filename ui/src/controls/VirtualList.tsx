import { useVirtualizer } from "@tanstack/react-virtual";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useCallback,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Point } from "./Menu";
import { stepInPane } from "./panes";

/** Shift extends a selection, and Control or Command adds to it. */
export type Gesture = { extend: boolean; toggle: boolean };

type VirtualListProps = {
  label: string;
  count: number;
  rowHeight: number;
  /** Where the arrow keys go on from: -1 for nowhere. */
  chosen: number;
  /** Where several rows can be selected, or another than the chosen one. */
  isSelected?: (index: number) => boolean;
  onChoose: (index: number, gesture: Gesture) => void;
  /** Enter or a click, where that differs from arriving by the arrow keys. */
  onActivate?: (index: number, gesture: Gesture) => void;
  onMenu?: (index: number, at: Point) => void;
  onKeyDown?: (event: KeyboardEvent) => void;
  onRange?: (first: number, last: number) => void;
  /** By the row that each stands above. The same map must be given for as long as they stay. */
  headings?: Map<number, string>;
  /** It scrolls with the rows, above them. */
  before?: ReactNode;
  children: (index: number) => ReactNode;
};

const headingHeight = 34;

function gestureOf({ shiftKey, ctrlKey, metaKey }: KeyboardEvent | MouseEvent): Gesture {
  return { extend: shiftKey, toggle: ctrlKey || metaKey };
}

function useHeight() {
  const element = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setHeight(entry?.contentRect.height ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, height] as const;
}

/** A list to choose from, which draws only the rows in view. */
export function VirtualList(props: VirtualListProps) {
  const { label, count, rowHeight, chosen, isSelected, onChoose, onActivate = onChoose, onMenu, headings } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [above, scrollMargin] = useHeight();
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => rowHeight + (headings?.has(index) ? headingHeight : 0),
    // A new function has the rows laid out again.
    getItemKey: useCallback((index: number) => `${index} ${headings?.has(index)}`, [headings]),
    overscan: 6,
    scrollMargin,
    paddingStart: headings?.has(0) ? 0 : 6,
    paddingEnd: 6,
    onChange: ({ range }) => range && props.onRange?.(range.startIndex, range.endIndex),
  });
  const rows = list.getVirtualItems();

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    props.onKeyDown?.(event);
    if (event.key === "Enter" && chosen >= 0) onActivate(chosen, gestureOf(event));
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -count, End: count }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, chosen + step));
    if (index === chosen && event.key.startsWith("Arrow") && stepInPane(event.currentTarget, step)) return;
    list.scrollToIndex(index);
    onChoose(index, { extend: event.shiftKey, toggle: false });
  }

  /** From the keyboard, the event comes to the list and not to a row. */
  function onContextMenu({ target, currentTarget }: MouseEvent) {
    const row = target === currentTarget && document.getElementById(`${id}-${chosen}`)?.getBoundingClientRect();
    if (row) onMenu?.(chosen, { x: row.left + 24, y: row.bottom });
  }

  return (
    <div ref={scroller} className="min-h-0 flex-1 overflow-y-auto">
      <div ref={above}>{props.before}</div>
      {count > 0 && (
        <div
          role="listbox"
          aria-label={label}
          aria-multiselectable={!!isSelected}
          aria-activedescendant={rows.some((row) => row.index === chosen) ? `${id}-${chosen}` : undefined}
          data-home
          tabIndex={0}
          onKeyDown={onKeyDown}
          onContextMenu={onContextMenu}
          className="group/list relative -outline-offset-2 aria-[activedescendant]:outline-none"
          style={{ height: list.getTotalSize() }}
        >
          {rows.map(({ index, end }) => (
            <div
              key={index}
              role="presentation"
              className="absolute inset-x-2"
              style={{ top: end - rowHeight - scrollMargin }}
            >
              {headings?.has(index) && (
                <p aria-hidden className="caption absolute bottom-full px-2 pb-1 font-medium select-none">
                  {headings.get(index)}
                </p>
              )}
              <div
                id={`${id}-${index}`}
                role="option"
                aria-selected={isSelected?.(index) ?? index === chosen}
                aria-posinset={index + 1}
                aria-setsize={count}
                onClick={(event) => onActivate(index, gestureOf(event))}
                onContextMenu={({ clientX: x, clientY: y }) => onMenu?.(index, { x, y })}
                style={{ height: rowHeight - 2 }}
                className={`group/row flex cursor-default flex-col justify-center overflow-hidden rounded-lg px-2 -outline-offset-2 outline-accent select-none hover:bg-hover aria-selected:bg-chosen ${index === chosen ? "group-focus-visible/list:outline-2" : ""}`}
              >
                {props.children(index)}
              </div>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
