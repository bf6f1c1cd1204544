import { Folder, Layers, Lock } from "lucide-react";
import type { ItemSummary } from "../backend/commands";
import { call } from "../backend/connection";
import { confirm } from "../controls/confirm";
import { Picker } from "../controls/Picker";
import { toast } from "../controls/toasts";
import { showCaveats } from "../core/commands";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { forEach, nameAll } from "./actions";
import { isMyArea, pathOf, useFolders } from "./folders";

/** Asks first if the move changes who can read any of them. */
async function move(items: ItemSummary[], parent: string, place: string): Promise<void> {
  const changes = new Set<string>();
  const note = async ({ id }: ItemSummary) =>
    (await call("access.preview_move", { id, parent })).forEach((change) => changes.add(change));
  if ((await forEach(items, note)).length < items.length) return;
  const question = { title: `Move ${nameAll(items)} to ${place}?`, text: [...changes].join("\n"), accept: "Move" };
  if (changes.size > 0 && !(await confirm(question))) return;
  const moveTo = (parentOf: (item: ItemSummary) => string, told: boolean) => async (item: ItemSummary) => {
    const saved = await call("item.edit", { id: item.id, parent: parentOf(item) });
    if (!told) showCaveats(saved);
  };
  const moved = await forEach(
    items,
    moveTo(() => parent, changes.size > 0),
  );
  const undo = () =>
    forEach(
      moved,
      moveTo((item) => item.parent ?? "", false),
    );
  // The way back would change the readers again, and not always to those there were.
  const action = changes.size === 0 ? { label: "Undo", run: undo } : undefined;
  if (moved.length > 0) toast({ text: `Moved to ${place}.`, action });
}

export function MoveDialog({ items }: { items: ItemSummary[] }) {
  const { personal } = useWorkspace();
  const folders = useFolders();
  const places = folders
    .filter(
      ({ folder, ancestors }) =>
        folder.writable && ![folder, ...ancestors].some(({ id }) => items.some((item) => item.id === id)),
    )
    .map((node) => ({ id: node.folder.id, label: pathOf(node), icon: Folder }));
  // The private area is no folder until it is first used.
  const unmade =
    personal || folders.some(({ folder }) => isMyArea(folder)) ? [] : [{ id: "private", label: "Private", icon: Lock }];
  const actions = [{ id: "", label: "Top level", icon: Layers }, ...unmade, ...places].map(({ id, ...place }) => ({
    ...place,
    run: () => move(items, id, place.label),
  }));
  return (
    <Picker
      title="Move to a folder"
      placeholder={`Move ${nameAll(items)} to…`}
      onClose={closeDialog}
      groups={() => ({ Folders: actions })}
    />
  );
}
