import { FilePlus, FolderPlus, Import, MessageSquareDashed, MessagesSquare, Sparkles, SquarePen } from "lucide-react";
import type { Action } from "../controls/Menu";
import { focusComposer } from "../controls/typing";
import { perform } from "../core/commands";
import { kindOf } from "../core/kinds";
import { openDialog } from "../navigation/dialogs";
import { currentFolder, mayDepart, route, show, showNew } from "../navigation/route";

function currentTag(): string | undefined {
  const { view } = route.get();
  return view.type === "tag" ? view.value : undefined;
}

async function create(kind: string): Promise<void> {
  if (!(await mayDepart())) return;
  const tag = currentTag();
  const saved = await perform("item.add", {
    kind,
    title: "Untitled",
    parent: currentFolder(),
    tags: tag ? [tag] : undefined,
  });
  if (saved) showNew(kind, { id: saved.id, fresh: true });
}

/** Nothing is made until something is sent. */
function startChat(people: boolean): void {
  show({ type: "chat", people, folder: currentFolder(), tag: currentTag() });
  focusComposer();
}

export const newChatAction: Action = { label: "New chat", icon: SquarePen, keys: "Mod+N", run: () => startChat(false) };

export const discussionAction: Action = { label: "New discussion", icon: MessagesSquare, run: () => startChat(true) };

export function newAction(kind: string): Action {
  if (kind === "conversation") return newChatAction;
  if (kind === "file") return { label: "Add a file", icon: FilePlus, run: () => openDialog({ name: "file" }) };
  const { name, icon } = kindOf(kind);
  return { label: `New ${name}`, icon, keys: kind === "document" ? "Mod+Shift+O" : undefined, run: () => create(kind) };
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

export const folderAction: Action = {
  label: "New folder",
  icon: FolderPlus,
  run: () => openDialog({ name: "folder", parent: currentFolder() }),
};

export function creationActions(personal: boolean): Action[] {
  return [
    newChatAction,
    temporaryChatAction,
    ...(personal ? [] : [discussionAction]),
    ...["document", "table", "reminder", "context", "prompt", "agent", "routine"].map(newAction),
    folderAction,
    newAction("file"),
    importAction,
  ];
}
