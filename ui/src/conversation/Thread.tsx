import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown } from "lucide-react";
import { memo, type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef } from "react";
import type { Message } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { useStore } from "../controls/store";
import { finding } from "../core/finding";
import type { Browsing } from "./useShownItem";

const usualHeight = 140;
const nearEnd = 40;

type Shown = Pick<Message, "id" | "mine">;

type Draw<M> = (message: M, next: M | null | undefined) => ReactNode;

type ThreadProps<M> = {
  count: number;
  /** Nothing for a message that is not loaded. */
  at: (index: number) => M | undefined;
  onRange?: (first: number, last: number) => void;
  /** Absent where there is only one branch. */
  browsing?: Browsing;
  wanted?: number;
  children: Draw<M>;
};

function Drawn<M>({ message, next, draw }: { message: M; next: M | null | undefined; draw: Draw<M> }) {
  return draw(message, next);
}

/** Scrolling draws the list again, and need not draw the messages that stay in view. */
const Entry = memo(Drawn) as typeof Drawn;

/** One branch of a conversation. Only the messages in view are drawn, and those not loaded yet keep their room. */
export function Thread<M extends Shown>({ count, at, onRange, browsing, wanted, children }: ThreadProps<M>) {
  const { branch, position } = browsing ?? {};
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => usualHeight,
    initialOffset: count * usualHeight,
    overscan: 4,
    paddingStart: 6,
    paddingEnd: 12,
    anchorTo: "end",
    followOnAppend: true,
    scrollEndThreshold: nearEnd,
  });

  const last = at(count - 1);
  const opening = useRef(true);
  const reveal = useEffectEvent(() => {
    if (position !== undefined) list.scrollToIndex(position, { align: opening.current ? "start" : "auto" });
    else if (!branch && (opening.current || last?.mine)) list.scrollToEnd();
    else return;
    opening.current = false;
  });
  // The branch's own message, once it is loaded; or else the newest.
  const destination = branch ? position !== undefined && branch : last?.id;
  useLayoutEffect(() => reveal(), [destination]);

  // A message that is drawn brings its own match into view. A step may stay in one that has been scrolled away from.
  const step = useStore(finding)?.step;
  useLayoutEffect(() => {
    if (wanted !== undefined && !list.getVirtualItems().some(({ index }) => index === wanted))
      list.scrollToIndex(wanted, { align: "center" });
  }, [list, wanted, step]);

  // A growing composer or an approval takes room from below, and must not hide the newest lines.
  useEffect(() => {
    const thread = scroller.current;
    if (!thread) return;
    let height = thread.clientHeight;
    const observer = new ResizeObserver(() => {
      const lost = height - thread.clientHeight;
      height = thread.clientHeight;
      if (lost > 0 && thread.scrollHeight - thread.scrollTop - height <= lost + nearEnd) list.scrollToEnd();
    });
    observer.observe(thread);
    return () => observer.disconnect();
  }, [list]);

  const { startIndex = count, endIndex = count } = list.range ?? {};
  const reach = useEffectEvent(() => onRange?.(startIndex, endIndex));
  useEffect(() => reach(), [startIndex, endIndex]);

  return (
    <div data-pane className="relative flex min-h-0 flex-1 flex-col">
      <div
        ref={scroller}
        role="region"
        aria-label="Messages"
        tabIndex={0}
        className="min-h-0 flex-1 overflow-y-auto -outline-offset-2"
      >
        <div className="relative" style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const message = at(index);
            return (
              <div
                key={message?.id ?? index}
                data-index={index}
                ref={message && list.measureElement}
                className="column absolute inset-x-0"
                style={{ top: start }}
              >
                {message ? (
                  <Entry message={message} next={index + 1 < count ? at(index + 1) : null} draw={children} />
                ) : (
                  <div className="my-2 h-24 rounded-xl bg-hover" />
                )}
              </div>
            );
          })}
        </div>
      </div>
      <div className="pointer-events-none absolute inset-x-0 top-0 h-3 bg-linear-to-b from-canvas" />
      <div className="pointer-events-none absolute inset-x-0 bottom-0 h-3 bg-linear-to-t from-canvas" />
      {endIndex < count - 2 && (
        <IconButton
          label="Go to the latest message"
          icon={ArrowDown}
          className="absolute bottom-3 self-center rounded-full! border border-edge bg-raised! shadow-xs"
          onClick={() => list.scrollToEnd()}
        />
      )}
    </div>
  );
}
