import { useEffect, useState, useSyncExternalStore } from "react";
import type { Item, Upload } from "../backend/commands";
import { confirm } from "../controls/confirm";
import { Store, useStore } from "../controls/store";
import { departureGuard, mayDepart } from "../navigation/route";
import { Draft } from "./draft";

/** Every draft with unsaved text. They outlive their editors, and the lock screen, until the text is saved. */
export const unsavedDrafts = new Store<Draft[]>([]);

/** Text that is stored only when the person says so: a message being written, a merge under way. */
const unsent = new Store<Record<string, string | undefined>>({});

/** The files that wait to go with each conversation's next message. */
export const unsentUploads = new Store<Record<string, Upload[]>>({});

function draftOf(item: Item): Draft {
  const kept = unsavedDrafts.get().find(({ id }) => id === item.id);
  if (kept) return kept;
  const draft = new Draft(item);
  draft.state.subscribe(() => {
    const others = unsavedDrafts.get().filter((other) => other !== draft);
    unsavedDrafts.set(draft.state.get().unsaved ? [...others, draft] : others);
  });
  return draft;
}

/** The component must be keyed by the item's id. */
export function useDraft(item: Item): Draft {
  const [draft] = useState(() => draftOf(item));
  const { unsaved } = useStore(draft.state);
  // A version that arrived while there was unsaved text is taken in as soon as there is none.
  useEffect(() => void draft.catchUp(item.version), [draft, item.version, unsaved]);
  useEffect(() => () => void draft.flush(), [draft]);
  return draft;
}

/** Puts text back that could not be sent, before whatever has been typed since. */
export function giveBackText(key: string, text: string): void {
  unsent.set({ ...unsent.get(), [key]: [text, unsent.get()[key]].filter(Boolean).join("\n") });
}

/** Text that survives going elsewhere and coming back. */
export function useUnsentText(key: string): [string | undefined, (text: string | undefined) => void] {
  return [
    useSyncExternalStore(unsent.subscribe, () => unsent.get()[key]),
    (text) => unsent.set({ ...unsent.get(), [key]: text }),
  ];
}

export async function flushDrafts(): Promise<void> {
  await Promise.all(unsavedDrafts.get().map((draft) => draft.flush()));
}

export function holdsText(): boolean {
  const waiting = [...unsavedDrafts.get(), ...Object.values(unsentUploads.get()).flat()];
  return !!departureGuard.get() || waiting.length > 0 || Object.values(unsent.get()).some((text) => text?.trim());
}

/** Call before the page is closed or reloaded. False when the person would rather stay with text that is not saved. */
export async function mayLeave(): Promise<boolean> {
  await flushDrafts();
  if (!(await mayDepart())) return false;
  if (!holdsText()) return true;
  const text =
    unsavedDrafts.get().length > 0
      ? "Your latest edits could not be saved."
      : "You have a message that is not sent, or a merge that is not saved.";
  return confirm({
    title: "Leave unsaved text behind?",
    text: `${text} If you go on, that text is lost.`,
    accept: "Discard text",
    danger: true,
  });
}
