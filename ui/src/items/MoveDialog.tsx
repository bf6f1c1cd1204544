import { Folder, Layers, Lock } from "lucide-react";
import type { ItemSummary } from "../backend/commands";
import { confirm } from "../controls/confirm";
import { Picker } from "../controls/Picker";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { isMyArea, pathOf, useFolders } from "./folders";

/** Asks first if the move changes who can read the item. */
async function move(item: ItemSummary, parent: string, place: string): Promise<void> {
  const { id } = item;
  const changes = await perform("access.preview_move", { id, parent });
  if (!changes) return;
  const crosses = changes.length > 0;
  if (
    crosses &&
    !(await confirm({ title: `Move “${titleOf(item)}” to ${place}?`, text: changes.join("\n"), accept: "Move" }))
  )
    return;
  if (!(await perform("item.edit", { id, parent }, { quiet: crosses }))) return;
  const undo = () => perform("item.edit", { id, parent: item.parent ?? "" });
  toast({ text: `Moved to ${place}.`, action: { label: "Undo", run: undo } });
}

export function MoveDialog({ item }: { item: ItemSummary }) {
  const { personal } = useWorkspace();
  const folders = useFolders();
  const places = folders
    .filter(({ folder, ancestors }) => folder.writable && ![folder, ...ancestors].some(({ id }) => id === item.id))
    .map((node) => ({ id: node.folder.id, label: pathOf(node), icon: Folder }));
  // The private area is no folder until it is first used.
  const unmade =
    personal || folders.some(({ folder }) => isMyArea(folder)) ? [] : [{ id: "private", label: "Private", icon: Lock }];
  const actions = [{ id: "", label: "Top level", icon: Layers }, ...unmade, ...places].map(({ id, ...place }) => ({
    ...place,
    run: () => move(item, id, place.label),
  }));
  return (
    <Picker
      title="Move to a folder"
      placeholder={`Move “${titleOf(item)}” to…`}
      onClose={closeDialog}
      groups={() => ({ Folders: actions })}
    />
  );
}
