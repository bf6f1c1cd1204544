import { EyeOff, TextSearch } from "lucide-react";

import type { Exclusion, ItemSummary } from "../backend/commands";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { reveal } from "../navigation/route";

const recallable = ["conversation", "document", "context", "file", "table", "fact", "folder"];

/** Nothing for an item that recall never looks at. */
export function useExclusion(item: ItemSummary | undefined): Exclusion | undefined {
  const enabled = !!item && !item.trashed && recallable.includes(item.kind);
  const { data } = useData("memory.exclusion", { id: item?.id ?? "" }, { enabled });
  return enabled ? data : undefined;
}

/** None for an item in a marked folder, where its own mark would change nothing. */
export function exclusionAction({ id }: ItemSummary, { excluded, through }: Exclusion): Action | undefined {
  if (through) return;
  const run = () => perform("memory.exclude", { id, excluded: !excluded });
  return excluded ? { label: "Allow recall", icon: TextSearch, run } : { label: "Never recall", icon: EyeOff, run };
}

export function ExclusionNote({ item, className = "" }: { item: ItemSummary; className?: string }) {
  const { excluded, through } = useExclusion(item) ?? {};
  if (!excluded && !through) return null;
  return (
    <p className={`caption flex min-w-0 items-center gap-1 ${className}`}>
      <EyeOff className="mr-0.5 size-3.5" />
      <span className="shrink-0">Never recalled{through && ", as part of"}</span>{" "}
      {through && (
        <button
          type="button"
          className="truncate rounded-xs underline decoration-edge underline-offset-2 hover:text-ink"
          onClick={() => reveal(through)}
        >
          <bdi>{titleOf(through)}</bdi>
        </button>
      )}
    </p>
  );
}
