import { Plus } from "lucide-react";
import type { Reference, Routine } from "../backend/commands";
import { Button } from "../controls/Button";
import { AttachPicker } from "../core/AttachPicker";
import { perform } from "../core/commands";
import { ItemChip } from "../core/ItemChip";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";

function attach(id: string, items: Reference[]): Promise<unknown> {
  return perform("routine.save", { id, contexts: items.map((item) => item.id) });
}

export function RoutineAttachments({ routine: { id, contexts } }: { routine: Routine }) {
  return (
    <div role="group" aria-label="Attachments" className="flex items-start gap-6">
      <div className="min-w-0 flex-1">
        <p className="font-medium">Attachments</p>
        {contexts.length === 0 && <p className="caption">Contexts, notes and folders that each run reads.</p>}
        <div className="mt-1.5 flex flex-wrap gap-1 empty:hidden">
          {contexts.map((item) => (
            <ItemChip
              key={item.id}
              item={item}
              onRemove={() =>
                attach(
                  id,
                  contexts.filter((other) => other !== item),
                )
              }
            />
          ))}
        </div>
      </div>
      <Button icon={Plus} onClick={() => openDialog({ name: "attach to routine", routine: id })}>
        Attach
      </Button>
    </div>
  );
}

export function RoutineAttachPicker({ routine: id }: { routine: string }) {
  const contexts = useData("routine.show", { id }).data?.contexts;
  return (
    contexts && (
      <AttachPicker
        title="Attach to this routine"
        attached={contexts}
        onAttach={(item) => attach(id, [...contexts, item])}
      />
    )
  );
}
