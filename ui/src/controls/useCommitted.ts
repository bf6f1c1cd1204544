import { type KeyboardEvent, useState } from "react";
import { isPlainEnter } from "./keys";

/** A save may leave the value as it was, and then nothing else would take the typed text away. */
const longestEcho = 1500;

/**
 * Props for an input that saves on Enter or on being left. What is being typed stays put while `saved` changes, and
 * stays for correction if `save` gives nothing.
 */
export function useCommitted(saved: string, save: (text: string) => Promise<unknown>) {
  const [typed, setTyped] = useState<{ text: string; sent?: boolean } | null>(null);
  const [seen, setSeen] = useState(saved);
  if (seen !== saved) {
    setSeen(saved);
    if (typed?.sent) setTyped(null);
  }

  async function commit() {
    if (!typed || typed.sent) return;
    if (typed.text === saved) return setTyped(null);
    const sent = { ...typed, sent: true };
    setTyped(sent);
    const replace = (next: typeof typed | null) => setTyped((now) => (now === sent ? next : now));
    if (await save(typed.text)) setTimeout(() => replace(null), longestEcho);
    else replace(typed);
  }

  return {
    value: typed?.text ?? saved,
    onChange: (text: string) => setTyped({ text }),
    onBlur: commit,
    onKeyDown(event: KeyboardEvent) {
      if (isPlainEnter(event)) void commit();
      if (event.key === "Escape") setTyped(null);
    },
  };
}
