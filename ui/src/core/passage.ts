// The passage at which an item was opened. Each view of an item finds it in its own text, and marks it.
import { createContext, useEffect, useState } from "react";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { follower } from "../controls/following";
import { toast } from "../controls/toasts";
import type { Opened } from "../navigation/route";

export type Span = { from: number; to: number };

export type Passage = {
  text: string;
  /** In bytes, which tells it from the same words elsewhere. */
  start: number;
  /** The message, or the table's row. */
  message: string | undefined;
  /** Scrolls to its mark, until the person takes over. A mark that is drawn again later stays where it is. */
  bringIntoView: (mark: Element | null) => void;
};

export const SoughtPassage = createContext<Passage | undefined>(undefined);

export function spanOf({ text, start }: Passage, within: string): Span | undefined {
  const expected = new TextDecoder().decode(new TextEncoder().encode(within).subarray(0, start)).length;
  const from = within.startsWith(text, expected) ? expected : within.indexOf(text);
  return from < 0 ? undefined : { from, to: from + text.length };
}

/** It is read once: as the item is edited, other words come to stand in its place. */
export function usePassage({ id, message, passage }: Opened): Passage | undefined {
  const [found, setFound] = useState<Passage>();
  useEffect(() => {
    if (!passage) return;
    const left = new AbortController();
    async function read(start: number, end: number, mark?: number) {
      const { text } = await call("memory.passage", { id, message, start, end, mark });
      if (left.signal.aborted) return;
      if (text.trim()) setFound({ text, start, message, bringIntoView: follower(left.signal, "start") });
      else toast({ text: "That passage is no longer here." });
    }
    read(passage.start, passage.end, passage.mark).catch((thrown) => toast({ text: Failure.from(thrown).message }));
    return () => left.abort();
  }, [id, message, passage]);
  return found;
}
