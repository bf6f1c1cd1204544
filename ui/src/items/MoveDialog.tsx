import { Folder, Layers } from "lucide-react";
import { useState } from "react";
import type { ItemSummary } from "../backend/commands";
import { Picker } from "../controls/Picker";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { closeDialog } from "../navigation/dialogs";
import { pathOf, useFolders } from "./folders";

export function MoveDialog({ item }: { item: ItemSummary }) {
  const [typed, setTyped] = useState("");
  const moveTo = (parent: string) => perform("item.edit", { id: item.id, parent });
  const places = useFolders()
    .filter(({ folder, ancestors }) => ![folder, ...ancestors].some(({ id }) => id === item.id))
    .map((node) => ({ id: node.folder.id, label: pathOf(node), icon: Folder }));
  const actions = [{ id: "", label: "Top level", icon: Layers }, ...places].map(({ id, ...place }) => ({
    ...place,
    run: async () =>
      (await moveTo(id)) &&
      toast({ text: `Moved to ${place.label}.`, action: { label: "Undo", run: () => moveTo(item.parent ?? "") } }),
  }));
  return (
    <Picker
      title="Move to a folder"
      placeholder={`Move “${titleOf(item)}” to…`}
      typed={typed}
      onType={setTyped}
      onClose={closeDialog}
      groups={{ Folders: actions }}
    />
  );
}
