import { useEffect, useLayoutEffect } from "react";
import { changePrivacy, privacy } from "../drafts/resuming";
import { leftOutOf, setLeftOut, useLeftOut } from "../recall/leftOut";

/** What the person has removed from a draft's recall, which lasts as long as the draft. */
export function useKeptLeftOut(key: string): string[] {
  const ids = useLeftOut(key);
  useLayoutEffect(() => {
    const kept = privacy.get().leftOut?.[key];
    if (kept) setLeftOut(key, [...new Set([...kept, ...leftOutOf(key)])]);
  }, [key]);
  const signature = ids.join();
  useEffect(() => {
    const [{ leftOut }, now] = [privacy.get(), leftOutOf(key)];
    if (now.join() !== (leftOut?.[key] ?? []).join())
      changePrivacy({ leftOut: { ...leftOut, [key]: now.length > 0 ? now : undefined } });
  }, [key, signature]);
  return ids;
}
