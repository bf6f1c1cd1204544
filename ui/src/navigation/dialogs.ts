import type { Ask, ItemSummary, WhichFile } from "../backend/commands";
import { Store } from "../controls/store";

/** A reply and its question. `onBranch` is told when the conversation's active branch is another. */
export type Compared = { conversation: string; question: string; reply: string; onBranch: () => void };

/** Without `workspace` it is the loaded one's server. With `fingerprint`, what is wanted is trust in that certificate. */
export type ServerSignIn = { workspace?: string; fingerprint?: string };

export type SettingsPart =
  | "appearance"
  | "assistant"
  | "models"
  | "recall"
  | "account"
  | "devices"
  | "profiles"
  | "sync"
  | "drive"
  | "logins"
  | "backup"
  | "workspace"
  | "ownership"
  | "people"
  | "requests"
  | "groups"
  | "drive sharing"
  | "me"
  | "mcp"
  | "api"
  | "health";

export type OpenDialog =
  | {
      name:
        | "palette"
        | "shortcuts"
        | "recovery"
        | "lost device"
        | "follow"
        | "create"
        | "invitations"
        | "request"
        | "reconnect"
        | "model"
        | "share"
        | "locate";
    }
  | { name: "replacement"; warnings?: string[] }
  | ({ name: "server sign-in" } & ServerSignIn)
  | { name: "query"; table?: string }
  | { name: "settings"; part?: SettingsPart }
  | { name: "provider"; provider: string; forKey: boolean; onSaved?: () => unknown }
  | { name: "join"; link?: string }
  | { name: "import"; paths?: string[] }
  | { name: "folder"; parent?: string }
  | { name: "move"; items: ItemSummary[] }
  | { name: "history" | "rename" | "copy" | "access" | "run agent"; item: ItemSummary }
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

/** Resolves once the dialog has closed, and what was chosen in it has begun. */
export function visitDialog(next: OpenDialog): Promise<void> {
  openDialog(next);
  return new Promise((resolve) => {
    const stop = dialog.subscribe(() => {
      stop();
      resolve();
    });
  });
}
