// Finding words in the open item. Its view says how many matches each of its parts has, and shows the current one.
import { useLayoutEffect, useMemo } from "react";
import { follower } from "../controls/following";
import { Store, useStore } from "../controls/store";
import type { Sought } from "../navigation/route";
import { literally } from "./patterns";

export type Finding = Sought & {
  pattern: RegExp | null;
  /** How far the person has gone from the match that they started at. */
  step: number;
  /** Takes the focus to the field. */
  asked: boolean;
  bringIntoView: (mark: Element | null) => void;
};

/** Null while the find bar is closed. Each step is a new object. */
export const finding = new Store<Finding | null>(null);

/** `at` counts from 1, and is 0 where the hit is in nothing that is shown. Null until the view has counted. */
export const tally = new Store<{ at: number; total: number } | null>(null);

export function patternOf({ words, whole }: Sought): RegExp | null {
  const any = words.filter(Boolean).map(literally).join("|");
  return any ? new RegExp(whole ? `(?<![\\p{L}\\p{N}])(${any})(?![\\p{L}\\p{N}])` : `(${any})`, "giu") : null;
}

let following: AbortController | undefined;

export function find(sought: Sought | null | undefined, { step = 0, asked = false } = {}): void {
  following?.abort();
  following = new AbortController();
  const pattern = sought && (sought.words === finding.get()?.words ? finding.get()?.pattern : patternOf(sought));
  finding.set(
    sought
      ? { ...sought, pattern: pattern ?? null, step, asked, bringIntoView: follower(following.signal, "center") }
      : null,
  );
}

export function stepBy(by: number): void {
  const now = finding.get();
  if (now) find(now, { step: now.step + by });
}

export function startFinding(): void {
  const now = finding.get();
  find(now ?? { words: [getSelection()?.toString().trim().split("\n")[0] ?? ""] }, { step: now?.step, asked: true });
}

/** A message, a row, or with an empty id the item's own text. */
export type Part = { id: string; count: number };

/** The current match: its part, and how many come before it there. `parts` is undefined until they are known. */
export function useMatch<P extends Part>(parts: P[] | undefined): { part: P; nth: number } | undefined {
  const { record, excerpt, step = 0, pattern } = useStore(finding) ?? {};
  const sum = (some: P[] = []) => some.reduce((total, { count }) => total + count, 0);
  const [total, first] = [sum(parts), parts?.findIndex(({ id, count }) => id === (record ?? "") && count > 0) ?? -1];
  const isElsewhere = first < 0 && !!excerpt;
  const start = first < 0 ? (isElsewhere && step > 0 ? -1 : 0) : sum(parts?.slice(0, first));
  const index = total === 0 || (isElsewhere && step === 0) ? -1 : (((start + step) % total) + total) % total;
  const counted = !!pattern && !!parts;
  useLayoutEffect(() => {
    tally.set(counted ? { at: index + 1, total } : null);
    return () => tally.set(null);
  }, [counted, index, total]);

  let nth = index;
  for (const part of counted && index >= 0 ? parts : []) {
    if (nth < part.count) return { part, nth };
    nth -= part.count;
  }
}

/** The same for an item that is one text. */
export function useNthIn(text: string): number | undefined {
  const pattern = useStore(finding)?.pattern;
  return useMatch(useMemo(() => [{ id: "", count: (pattern && text.match(pattern)?.length) || 0 }], [pattern, text]))
    ?.nth;
}
