import { EyeOff, Laptop, TextSearch } from "lucide-react";
import type { Exclusion, ItemSummary } from "../backend/commands";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { reveal } from "../navigation/route";

const recallable = ["conversation", "document", "context", "file", "table", "fact", "folder"];

/** Nothing for an item that recall never looks at. */
export function useExclusion(item: ItemSummary | undefined): Exclusion | undefined {
  const enabled = !!item && !item.trashed && recallable.includes(item.kind);
  const { data } = useData("memory.exclusion", { id: item?.id ?? "" }, { enabled });
  return enabled ? data : undefined;
}

/** None for an item in a marked folder, where its own mark would change nothing. */
export function exclusionAction({ id }: ItemSummary, { excluded, through, only_local }: Exclusion): Action | undefined {
  if (through) return;
  const run = () => perform("memory.exclude", { id, excluded: !excluded });
  if (!excluded) return { label: "Never recall", icon: EyeOff, run };
  // Including an item lifts both marks.
  return { label: only_local ? "Allow recall, to hosted models too" : "Allow recall", icon: TextSearch, run };
}

function OnlyLocalNote({ item: { id, writable }, className }: { item: ItemSummary; className: string }) {
  const { rights } = useWorkspace();
  return (
    <p className={`caption flex flex-wrap items-center gap-x-1.5 ${className}`}>
      <Laptop className="size-3.5" />
      <span title="It was made from a chat with a local model.">Recalled only to local models</span>
      {rights.write && writable && (
        <button type="button" className="text-link" onClick={() => perform("memory.exclude", { id, excluded: false })}>
          Allow hosted ones
        </button>
      )}
    </p>
  );
}

export function ExclusionNote({ item, className = "" }: { item: ItemSummary; className?: string }) {
  const { excluded, through, only_local } = useExclusion(item) ?? {};
  if (!excluded && !through) return only_local && <OnlyLocalNote item={item} className={className} />;
  return (
    <p className={`caption flex min-w-0 items-center gap-1 ${className}`}>
      <EyeOff className="mr-0.5 size-3.5" />
      <span className="shrink-0">Never recalled{through && ", as part of"}</span>{" "}
      {through && (
        <button type="button" className="text-link truncate" onClick={() => reveal(through)}>
          <bdi>{titleOf(through)}</bdi>
        </button>
      )}
    </p>
  );
}
