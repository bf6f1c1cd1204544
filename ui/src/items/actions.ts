import {
  Archive,
  ArchiveRestore,
  Copy,
  Download,
  FolderInput,
  History,
  Pencil,
  Star,
  Trash2,
  Undo2,
  Users,
} from "lucide-react";
import type { Exclusion, Item, ItemSummary, WorkspaceDetail } from "../backend/commands";
import { confirm } from "../controls/confirm";
import type { Action } from "../controls/Menu";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { readingActions } from "../conversation/actions";
import { perform } from "../core/commands";
import { kindOf, titleOf } from "../core/kinds";
import { flushDrafts } from "../drafts/drafts";
import { openDialog } from "../navigation/dialogs";
import { currentFolder, open, route, show } from "../navigation/route";
import { exclusionAction } from "../recall/exclusion";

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
  const undo = async () => (await perform("item.untrash", { id: item.id })) && show(before.view, before.opened);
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

export function accessAction(item: ItemSummary): Action {
  return {
    label: "Who has access",
    icon: Users,
    run: () => flushDrafts().then(() => openDialog({ name: "access", item })),
  };
}

export function itemActions(
  item: ItemSummary & Partial<Item>,
  { rights, personal }: WorkspaceDetail,
  exclusion: Exclusion | undefined,
): Action[] {
  const write = rights.write && item.writable;
  const { id, kind, archived, trashed } = item;
  const ask = (name: "history" | "move" | "copy" | "export") => () =>
    flushDrafts().then(() => openDialog({ name, item }));
  if (trashed)
    return write ? [{ label: "Restore from the trash", icon: Undo2, run: () => perform("item.untrash", { id }) }] : [];
  const folder = kind === "folder";
  const movable = write && !item.private_area;
  const actions: Array<Action | false | undefined> = [
    movable &&
      folder && { label: "Rename folder", icon: Pencil, run: () => openDialog({ name: "folder", renaming: item }) },
    !personal && accessAction(item),
    write && favouriteAction(item),
    ...(write && kind === "conversation" && !item.people ? readingActions(item) : []),
    write && exclusion && exclusionAction(item, exclusion),
    kindOf(kind).hasText && { label: "History", icon: History, run: ask("history") },
    movable && { label: "Move to a folder", icon: FolderInput, run: ask("move") },
    { label: "Copy to another workspace", icon: Copy, run: ask("copy") },
    { label: "Export", icon: Download, run: ask("export") },
    write &&
      !folder && {
        label: archived ? "Unarchive" : "Archive",
        icon: archived ? ArchiveRestore : Archive,
        run: () => perform("item.edit", { id, archived: !archived }),
      },
    movable && { label: "Move to the trash", icon: Trash2, danger: true, run: () => trash(item) },
  ];
  return actions.filter((action) => !!action);
}
