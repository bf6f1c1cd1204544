import {
  Archive,
  ArchiveRestore,
  Copy,
  FolderInput,
  FolderPlus,
  History,
  Import,
  Pencil,
  Star,
  Trash2,
  Undo2,
} from "lucide-react";
import type { ItemSummary, Rights } from "../backend/commands";
import { confirm } from "../controls/confirm";
import type { Action } from "../controls/Menu";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform } from "../core/commands";
import { kindOf, listedKinds, titleOf } from "../core/kinds";
import { flushDrafts } from "../drafts/drafts";
import { openDialog } from "../navigation/dialogs";
import { currentFolder, open, route, show } from "../navigation/route";

export async function createItem(kind: string): Promise<void> {
  const { view } = route.get();
  const tags = view.type === "tag" ? [view.value] : undefined;
  const saved = await perform("item.add", { kind, title: "Untitled", parent: currentFolder(), tags });
  if (!saved) return;
  const listsIt = ["all", "folder", "tag"].includes(view.type);
  show(listsIt ? view : { type: "kind", value: kind }, { id: saved.id, fresh: true });
}

export const importAction: Action = { label: "Import", icon: Import, run: () => openDialog({ name: "import" }) };

export const creationActions: Action[] = [
  ...[...listedKinds].map(([kind, { name, icon }]) => ({
    label: `New ${name}`,
    icon,
    keys: { conversation: "Mod+Shift+O", document: "Mod+N" }[kind],
    run: () => createItem(kind),
  })),
  { label: "New folder", icon: FolderPlus, run: () => openDialog({ name: "folder", parent: currentFolder() }) },
  importAction,
];

/** Leaves an item that is no longer where it was. */
export function stepAwayFrom(id: string): void {
  if (currentFolder() === id) show({ type: "all" });
  else if (route.get().opened?.id === id) open(null);
}

async function trash(item: ItemSummary): Promise<void> {
  await flushDrafts();
  const before = route.get();
  const trashed = await perform("item.trash", { id: item.id });
  if (!trashed) return;
  stepAwayFrom(item.id);
  const what = trashed.count > 1 ? counted(trashed.count, "item") : `“${titleOf(item)}”`;
  const undo = async () => (await perform("item.untrash", { id: item.id })) && route.set(before);
  toast({ text: `Moved ${what} to the trash.`, action: { label: "Undo", run: undo } });
}

export async function emptyTrash(personal: boolean): Promise<void> {
  const text = `Everything in it is erased for good, with its history, on ${personal ? "all your devices" : "every member’s device"}. Old versions that Google Drive or another provider keeps of the encrypted files are beyond Coterie’s reach.`;
  if (!(await confirm({ title: "Empty the trash?", text, accept: "Erase for good", danger: true }))) return;
  const emptied = await perform("trash.empty", {});
  if (!emptied) return;
  open(null);
  const kept =
    emptied.kept > 0 ? ` Kept ${counted(emptied.kept, "item")} of other people’s, which only an admin can erase.` : "";
  toast({ text: `Erased ${counted(emptied.erased, "item")}.${kept}` });
}

export function favouriteAction({ id, favourite }: ItemSummary): Action {
  return {
    label: favourite ? "Remove from favourites" : "Add to favourites",
    icon: Star,
    run: () => perform("item.edit", { id, favourite: !favourite }),
  };
}

export function itemActions(item: ItemSummary, rights: Rights): Action[] {
  const write = rights.write && item.writable;
  const { id, kind, archived, trashed } = item;
  const ask = (name: "history" | "move" | "copy") => () => flushDrafts().then(() => openDialog({ name, item }));
  if (trashed)
    return write ? [{ label: "Restore from the trash", icon: Undo2, run: () => perform("item.untrash", { id }) }] : [];
  const folder = kind === "folder";
  const actions: Array<Action | false | undefined> = [
    write &&
      folder && { label: "Rename folder", icon: Pencil, run: () => openDialog({ name: "folder", renaming: item }) },
    write && favouriteAction(item),
    kindOf(kind).hasText && { label: "History", icon: History, run: ask("history") },
    write && { label: "Move to a folder", icon: FolderInput, run: ask("move") },
    { label: "Copy to another workspace", icon: Copy, run: ask("copy") },
    write &&
      !folder && {
        label: archived ? "Unarchive" : "Archive",
        icon: archived ? ArchiveRestore : Archive,
        run: () => perform("item.edit", { id, archived: !archived }),
      },
    write && { label: "Move to the trash", icon: Trash2, danger: true, run: () => trash(item) },
  ];
  return actions.filter((action) => !!action);
}
