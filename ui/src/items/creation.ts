import { FilePlus, FolderPlus, Import, MessageSquareDashed, MessagesSquare, Sparkles } from "lucide-react";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { kindOf } from "../core/kinds";
import { openDialog } from "../navigation/dialogs";
import { currentFolder, mayDepart, route, show, showNew } from "../navigation/route";

async function create(kind: string, people?: boolean): Promise<void> {
  if (!(await mayDepart())) return;
  const { view } = route.get();
  const tags = view.type === "tag" ? [view.value] : undefined;
  // A conversation that has no title takes one from its first message.
  const title = kind === "conversation" && !people ? "" : "Untitled";
  const saved = await perform("item.add", { kind, title, people, parent: currentFolder(), tags });
  if (saved) showNew(kind, { id: saved.id, fresh: true });
}

export function newAction(kind: string): Action {
  if (kind === "file") return { label: "Add a file", icon: FilePlus, run: () => openDialog({ name: "file" }) };
  const keys = { conversation: "Mod+Shift+O", document: "Mod+N" }[kind];
  return { label: `New ${kind}`, icon: kindOf(kind).icon, keys, run: () => create(kind) };
}

export function builtInActions(kind: string): Action[] {
  if (kind !== "prompt" && kind !== "agent") return [];
  return [{ label: `Built-in ${kind}s`, icon: Sparkles, run: () => openDialog({ name: "starters", kind }) }];
}

export const importAction: Action = { label: "Import", icon: Import, run: () => openDialog({ name: "import" }) };

export const temporaryChatAction: Action = {
  label: "New temporary chat",
  icon: MessageSquareDashed,
  keys: "Mod+Shift+N",
  run: () => show({ type: "temporary" }),
};

export function creationActions(personal: boolean): Action[] {
  return [
    newAction("conversation"),
    temporaryChatAction,
    ...(personal ? [] : [{ label: "New discussion", icon: MessagesSquare, run: () => create("conversation", true) }]),
    ...["document", "table", "reminder", "context", "prompt", "agent", "routine"].map(newAction),
    { label: "New folder", icon: FolderPlus, run: () => openDialog({ name: "folder", parent: currentFolder() }) },
    newAction("file"),
    importAction,
  ];
}
