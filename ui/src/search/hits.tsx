import type { Search, SearchHit } from "../backend/commands";
import { loadedWorkspace } from "../backend/connection";
import { Store } from "../controls/store";
import { useSettled } from "../controls/useSettled";
import { useData } from "../core/queries";
import type { Opened } from "../navigation/route";

/** Kept while the person looks elsewhere, and set by the command palette. */
export const searchText = new Store("");

export function useHits(typed: string, options: Omit<Search, "text">) {
  const text = useSettled(typed.trim());
  const { data, error, isFetching } = useData(
    "search",
    { text, ...options },
    { enabled: text !== "", keepPrevious: true },
  );
  return { hits: text && typed.trim() ? data : undefined, error, searching: isFetching };
}

export function openedBy({ id, message, workspace }: SearchHit): Opened {
  return { id, message: message ?? undefined, workspace: workspace === loadedWorkspace() ? undefined : workspace };
}

const leadIn = 28;

export function Snippet({ hit: { parts } }: { hit: SearchHit }) {
  return (
    <bdi>
      {parts.map(({ text, hit }, index) => {
        if (hit) return <mark key={index}>{text}</mark>;
        // Rows are narrow, and the match must not be pushed out of sight.
        const letters = [...text];
        return index === 0 && parts.length > 1 && letters.length > leadIn
          ? `…${letters
              .slice(-leadIn)
              .join("")
              .replace(/^\S{0,12}\s/, "")}`
          : text;
      })}
    </bdi>
  );
}
