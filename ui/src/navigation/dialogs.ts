import type { ItemSummary } from "../backend/commands";
import { Store } from "../controls/store";

export type OpenDialog =
  | { name: "palette" | "shortcuts" | "recovery" | "create" | "invitations" | "request" | "reconnect" }
  | { name: "settings" | "workspace" | "share"; tab?: string }
  | { name: "join"; link?: string }
  | { name: "import"; paths?: string[] }
  | { name: "folder"; parent?: string; renaming?: ItemSummary }
  | { name: "history" | "move" | "copy"; item: ItemSummary };

/** Features open each other's dialogs by name, and so need not import each other. */
export const dialog = new Store<OpenDialog | null>(null);

export function openDialog(next: OpenDialog): void {
  dialog.set(next);
}

export function closeDialog(): void {
  dialog.set(null);
}
