import { useVirtualizer } from "@tanstack/react-virtual";
import { useCallback, useEffectEvent, useLayoutEffect, useRef } from "react";
import type { Message } from "../backend/commands";
import { MessageView } from "./MessageView";

type ThreadProps = {
  messages: Message[];
  /** The message to bring into view. Without one, the thread opens at its end. */
  sought: string | undefined;
  onBranch: (id: string) => void;
};

/** One branch of a conversation. Only the messages in view are drawn. */
export function Thread({ messages, sought, onBranch }: ThreadProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: messages.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => messages[index]?.id ?? index, [messages]),
    estimateSize: () => 140,
    overscan: 4,
    paddingStart: 6,
    paddingEnd: 12,
    anchorTo: "end",
    followOnAppend: true,
  });

  const found = messages.some(({ id }) => id === sought) ? sought : undefined;
  const opening = useRef(true);
  const reveal = useEffectEvent(() => {
    if (found)
      list.scrollToIndex(
        messages.findIndex(({ id }) => id === found),
        { align: opening.current ? "start" : "auto" },
      );
    else if (!sought) list.scrollToEnd();
    opening.current = false;
  });
  useLayoutEffect(() => reveal(), [found]);

  return (
    <div
      ref={scroller}
      role="region"
      aria-label="Messages"
      tabIndex={0}
      className="min-h-0 flex-1 overflow-y-auto mask-y-from-[calc(100%-0.75rem)] -outline-offset-2"
    >
      <div className="relative" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ key, index, start }) => {
          const message = messages[index];
          return (
            <div
              key={key}
              data-index={index}
              ref={list.measureElement}
              className="column absolute inset-x-0"
              style={{ top: start }}
            >
              {message && <MessageView message={message} sought={message.id === sought} onBranch={onBranch} />}
            </div>
          );
        })}
      </div>
    </div>
  );
}
