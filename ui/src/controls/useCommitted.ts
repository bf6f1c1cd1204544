import { type KeyboardEvent, useState } from "react";
import { isPlainEnter } from "./keys";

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
    if (!(await save(typed.text))) setTyped((now) => (now === sent ? typed : now));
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
