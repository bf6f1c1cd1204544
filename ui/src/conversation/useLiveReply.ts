import { startTransition, useEffect, useState } from "react";
import type { Message } from "../backend/commands";
import { onEvent } from "../backend/connection";

/** Each drawing parses the whole reply, so tokens are gathered between drawings. */
const drawEvery = 50;

type Words = Pick<Message, "text" | "reasoning">;

const length = ({ text, reasoning }: Words) => text.length + (reasoning?.length ?? 0);

/** A message's words as far as they have come, which is ahead of what is stored. */
export function useLiveReply(message: Words & Pick<Message, "id" | "status">): Words {
  const [live, setLive] = useState<Words>();
  const { id } = message;
  const streaming = message.status === "streaming";
  useEffect(() => {
    if (!streaming) return;
    let newest: Words;
    let timer: number | undefined;
    const stop = onEvent((event) => {
      if (event.type !== "reply" || event.message !== id) return;
      newest = event;
      timer ??= window.setTimeout(() => {
        timer = undefined;
        startTransition(() => setLive(newest));
      }, drawEvery);
    });
    return () => {
      stop();
      clearTimeout(timer);
      // The reply may be shortened by an edit, and then continued.
      setLive(undefined);
    };
  }, [id, streaming]);
  return streaming && live && length(live) > length(message) ? live : message;
}
