import type { Ask, ItemSummary, WhichFile } from "../backend/commands";
import { Store } from "../controls/store";

/** A reply and its question. `onBranch` is told when the conversation's active branch is another. */
export type Compared = { conversation: string; question: string; reply: string; onBranch: () => void };

export type OpenDialog =
  | { name: "palette" | "shortcuts" | "recovery" | "create" | "invitations" | "request" | "reconnect" | "model" }
  | { name: "query"; table?: string }
  | { name: "settings" | "workspace" | "share"; tab?: string }
  | { name: "join"; link?: string }
  | { name: "import"; paths?: string[] }
  | { name: "folder"; parent?: string; renaming?: ItemSummary }
  | { name: "history" | "move" | "copy" | "access" | "run agent"; item: ItemSummary }
  | { name: "export"; item?: ItemSummary }
  | { name: "file"; paths?: string[]; replacing?: ItemSummary }
  | { name: "attachment" | "save file"; file: WhichFile; title: string }
  | { name: "attach" | "sampling"; conversation: string }
  | { name: "attach to routine"; routine: string }
  | { name: "compare"; compared: Compared }
  | { name: "another model"; compared: Compared; comparing?: boolean }
  | { name: "prompt"; ask: Ask }
  | { name: "starters"; kind: string };

/** Features open each other's dialogs by name, and so need not import each other. */
export const dialog = new Store<OpenDialog | null>(null);

export function openDialog(next: OpenDialog): void {
  dialog.set(next);
}

export function closeDialog(): void {
  dialog.set(null);
}
