import { ItemChip } from "../core/ItemChip";
import { useData } from "../core/queries";

/** It lies under the page, so that its arrival moves nothing that is being typed. */
export function Backlinks({ id }: { id: string }) {
  const notes = useData("item.backlinks", { id }).data ?? [];
  if (notes.length === 0) return null;
  return (
    <div
      role="group"
      aria-label="Linked from"
      data-pane
      className="caption flex max-h-24 shrink-0 flex-wrap items-center gap-1 overflow-y-auto border-t px-4 py-2"
    >
      <span className="mr-1">Linked from</span>
      {notes.map((note) => (
        <ItemChip key={note.id} item={note} />
      ))}
    </div>
  );
}
