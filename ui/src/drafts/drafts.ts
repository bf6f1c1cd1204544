import { useEffect, useState } from "react";
import type { Item } from "../backend/commands";
import { confirm } from "../controls/confirm";
import { Store, useStore } from "../controls/store";
import { departureGuard, mayDepart } from "../navigation/route";
import { Draft } from "./draft";
import { keepPlace } from "./resuming";
import { holdsUnkept, keepUnsent } from "./unsent";

/** Every draft with unsaved text. They outlive their editors, and the lock screen, until the text is saved. */
export const unsavedDrafts = new Store<Draft[]>([]);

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

export async function flushDrafts(): Promise<void> {
  await Promise.all([keepUnsent(), ...unsavedDrafts.get().map((draft) => draft.flush())]);
}

export function holdsText(): boolean {
  return !!departureGuard.get() || unsavedDrafts.get().length > 0 || holdsUnkept();
}

/** Call before the page is closed or reloaded. False when the person would rather stay with text that is not saved. */
export async function mayLeave(): Promise<boolean> {
  await Promise.all([flushDrafts(), keepPlace()]);
  if (!(await mayDepart())) return false;
  if (!holdsText()) return true;
  const text =
    unsavedDrafts.get().length > 0
      ? "Your latest edits could not be saved."
      : "You have a merge that is not saved, or a draft that could not be kept.";
  return confirm({
    title: "Leave unsaved text behind?",
    text: `${text} If you go on, that text is lost.`,
    accept: "Discard text",
    danger: true,
  });
}
