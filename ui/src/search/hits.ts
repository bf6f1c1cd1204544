import type { Search, SearchHit } from "../backend/commands";
import { loadedWorkspace } from "../backend/connection";
import { Store } from "../controls/store";
import { useSettled } from "../controls/useSettled";
import { useData } from "../core/queries";
import { type Opened, route, show, type Sought } from "../navigation/route";

/** Kept while the person looks elsewhere, and set by the command palette. */
export const searchText = new Store("");

/** Counts the times that search has been asked for, each of which takes the focus to its field. */
export const searchesStarted = new Store(0);

export function startSearch(): void {
  if (route.get().view.type !== "search" || route.get().opened) show({ type: "search" });
  searchesStarted.set(searchesStarted.get() + 1);
}

/** `settled` once the hits are those of what has been typed. */
export function useHits(typed: string, options: Omit<Search, "text">) {
  const text = useSettled(typed.trim());
  const { data, error, isFetching, isPlaceholderData } = useData(
    "search",
    { text, ...options },
    { enabled: text !== "", keepPrevious: true },
  );
  return {
    hits: text && typed.trim() ? data : undefined,
    error,
    searching: isFetching,
    settled: text === typed.trim() && !!data && !isPlaceholderData,
  };
}

/** The words as the text has them, which may be other forms than were typed. */
function soughtIn({ parts, message }: SearchHit): Sought {
  const words: string[] = [];
  let whole = true;
  for (const [index, { text, hit }] of parts.entries()) {
    if (!hit) continue;
    const [before = "", after = ""] = [parts[index - 1]?.text, parts[index + 1]?.text];
    whole &&= !/[\p{L}\p{N}]$/u.test(before) && !/^[\p{L}\p{N}…]/u.test(after);
    words.push(text);
  }
  const once = new Map(words.map((word) => [word.toLowerCase(), word]));
  return { words: [...once.values()], whole, record: message ?? undefined, excerpt: parts };
}

export function openedBy(hit: SearchHit): Opened {
  const { id, kind, message, in_comment, workspace } = hit;
  const sought = soughtIn(hit);
  return {
    id,
    message: kind === "conversation" && !in_comment ? (message ?? undefined) : undefined,
    comment: in_comment ? (message ?? undefined) : undefined,
    sought: sought.words.length > 0 ? sought : undefined,
    workspace: workspace === loadedWorkspace() ? undefined : workspace,
  };
}
