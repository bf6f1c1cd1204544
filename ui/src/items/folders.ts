import { useMemo } from "react";
import type { ItemSummary } from "../backend/commands";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { reveal } from "../navigation/route";

/** `ancestors` runs from the top level down to the folder's parent. */
export type FolderNode = { folder: ItemSummary; ancestors: ItemSummary[]; hasChildren: boolean };

let collator: Intl.Collator | undefined;
const byName = (a: ItemSummary, b: ItemSummary) =>
  (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(a.title, b.title);

function inTreeOrder(folders: ItemSummary[]): FolderNode[] {
  const known = new Set(folders.map(({ id }) => id));
  const children = new Map<string | null, ItemSummary[]>();
  for (const folder of [...folders].sort(byName)) {
    const parent = folder.parent && known.has(folder.parent) ? folder.parent : null;
    children.set(parent, [...(children.get(parent) ?? []), folder]);
  }
  const under = (ancestors: ItemSummary[]): FolderNode[] =>
    (children.get(ancestors.at(-1)?.id ?? null) ?? []).flatMap((folder) => [
      { folder, ancestors, hasChildren: children.has(folder.id) },
      ...under([...ancestors, folder]),
    ]);
  return under([]);
}

/** Every folder, each followed by those inside it. */
export function useFolders(): FolderNode[] {
  const folders = useData("item.list", { kind: "folder" }).data;
  return useMemo(() => inTreeOrder(folders ?? []), [folders]);
}

export function pathOf({ folder, ancestors }: FolderNode): string {
  const owner = folder.shared_by ? ["Shared", folder.shared_by] : [];
  return [...owner, ...[...ancestors, folder].map(titleOf)].join(" / ");
}

export function isMyArea({ private_area, shared_by }: ItemSummary): boolean {
  return private_area && !shared_by;
}

export async function showPrivateArea(): Promise<void> {
  const area = await perform("access.private_area", {});
  if (area) reveal(area);
}
