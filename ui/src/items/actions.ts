import {
  Archive,
  ArchiveRestore,
  Copy,
  Download,
  FolderInput,
  History,
  Pencil,
  Pin,
  PinOff,
  Trash2,
  Undo2,
  Users,
} from "lucide-react";
import type { Exclusion, ItemSummary, WorkspaceDetail } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { confirm } from "../controls/confirm";
import type { Action } from "../controls/Menu";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { readingActions } from "../conversation/actions";
import { perform } from "../core/commands";
import { kindOf, titleOf } from "../core/kinds";
import { refresh } from "../core/queries";
import { flushDrafts } from "../drafts/drafts";
import { openDialog } from "../navigation/dialogs";
import { currentFolder, open, route, show } from "../navigation/route";
import { exclusionAction } from "../recall/exclusion";

/** Leaves an item that is no longer where it was. */
export function stepAwayFrom(id: string): void {
  if (currentFolder() === id) show({ type: "all" });
  else if (route.get().opened?.id === id) open(null);
}

/** Goes through the items until one fails, and gives those that it got through. */
export async function forEach(
  items: ItemSummary[],
  change: (item: ItemSummary) => Promise<unknown>,
): Promise<ItemSummary[]> {
  const done: ItemSummary[] = [];
  try {
    for (const item of items) {
      await change(item);
      done.push(item);
    }
  } catch (thrown) {
    toast({ text: Failure.from(thrown).message, problem: true });
  }
  void refresh();
  return done;
}

export function nameAll(items: ItemSummary[]): string {
  return items[0] && items.length === 1 ? `“${titleOf(items[0])}”` : counted(items.length, "item");
}

const untrash = (items: ItemSummary[]) => forEach(items, ({ id }) => call("item.untrash", { id }));

async function trash(items: ItemSummary[]): Promise<void> {
  await flushDrafts();
  const before = route.get();
  let count = 0;
  const gone = await forEach(items, async ({ id }) => (count += (await call("item.trash", { id })).count));
  if (gone.length === 0) return;
  gone.forEach(({ id }) => stepAwayFrom(id));
  const left = route.get() !== before;
  const undo = async () => (await untrash(gone)).length > 0 && left && show(before.view, before.opened);
  const text = `Moved ${count > 1 ? counted(count, "item") : nameAll(gone)} to the trash.`;
  toast({ text, about: gone[0]?.id, action: { label: "Undo", run: undo } });
}

async function archive(items: ItemSummary[], archived: boolean): Promise<void> {
  const set = (some: ItemSummary[], archived: boolean) =>
    forEach(some, ({ id }) => call("item.edit", { id, archived }));
  const done = await set(items, archived);
  const action = { label: "Undo", run: () => set(done, false) };
  if (archived && done.length > 0) toast({ text: `Archived ${nameAll(done)}.`, about: done[0]?.id, action });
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

export function pinAction(items: ItemSummary[]): Action {
  const favourite = !items.every((item) => item.favourite);
  return {
    label: favourite ? "Pin" : "Unpin",
    icon: favourite ? Pin : PinOff,
    run: () => forEach(items, ({ id }) => call("item.edit", { id, favourite })),
  };
}

export function accessAction(item: ItemSummary): Action {
  return {
    label: "Who has access",
    icon: Users,
    run: () => flushDrafts().then(() => openDialog({ name: "access", item })),
  };
}

/** What can be done to one item or to several, as far as this member may change them all. */
export function changingActions(items: ItemSummary[], { rights }: WorkspaceDetail): Action[] {
  if (!rights.write || items.length === 0 || !items.every(({ writable }) => writable)) return [];
  if (items.some(({ trashed }) => trashed))
    return [{ label: "Restore from the trash", icon: Undo2, run: () => untrash(items) }];
  const movable = !items.some(({ private_area }) => private_area);
  const archived = items.every((item) => item.archived);
  const [only, ...others] = items;
  const actions: Array<Action | false | undefined> = [
    movable &&
      only &&
      others.length === 0 &&
      only.kind !== "fact" && {
        label: "Rename",
        icon: Pencil,
        keys: "F2",
        run: () => flushDrafts().then(() => openDialog({ name: "rename", item: only })),
      },
    pinAction(items),
    movable && {
      label: "Move to a folder",
      icon: FolderInput,
      run: () => flushDrafts().then(() => openDialog({ name: "move", items })),
    },
    !items.some(({ kind }) => kind === "folder") && {
      label: archived ? "Unarchive" : "Archive",
      icon: archived ? ArchiveRestore : Archive,
      run: () => archive(items, !archived),
    },
    movable && { label: "Move to the trash", icon: Trash2, keys: "Delete", danger: true, run: () => trash(items) },
  ];
  return actions.filter((action) => !!action);
}

/** In the groups that a menu sets apart. */
export function itemActionGroups(
  item: ItemSummary,
  workspace: WorkspaceDetail,
  exclusion: Exclusion | undefined,
): Action[][] {
  const changing = changingActions([item], workspace);
  if (item.trashed) return [changing];
  const write = workspace.rights.write && item.writable;
  const ask = (name: "history" | "copy" | "export") => () => flushDrafts().then(() => openDialog({ name, item }));
  const groups: Array<Array<Action | false | undefined>> = [
    [...changing.filter(({ danger }) => !danger), !workspace.personal && accessAction(item)],
    [
      ...(write && item.kind === "conversation" && !item.people ? readingActions(item) : []),
      write && exclusion && exclusionAction(item, exclusion),
    ],
    [
      kindOf(item.kind).hasText && { label: "History", icon: History, run: ask("history") },
      { label: "Copy to another workspace", icon: Copy, run: ask("copy") },
      { label: "Export", icon: Download, run: ask("export") },
    ],
    changing.filter(({ danger }) => danger),
  ];
  return groups.map((group) => group.filter((action) => !!action));
}

export function itemActions(...about: Parameters<typeof itemActionGroups>): Action[] {
  return itemActionGroups(...about).flat();
}
