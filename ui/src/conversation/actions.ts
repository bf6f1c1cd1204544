import { BookOpen, Bot, Brain, ScanEye, SlidersHorizontal } from "lucide-react";
import type { Ask, ItemSummary } from "../backend/commands";
import type { Action } from "../controls/Menu";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform } from "../core/commands";
import { openDialog } from "../navigation/dialogs";
import { reveal, show } from "../navigation/route";

/** What shapes the next reply. */
export function chatActions(conversation: string, ask: Ask): Action[] {
  return [
    {
      label: "Add a context, prompt or folder",
      icon: BookOpen,
      run: () => openDialog({ name: "attach", conversation }),
    },
    { label: "Sampling", icon: SlidersHorizontal, run: () => openDialog({ name: "sampling", conversation }) },
    { label: "View the exact prompt", icon: ScanEye, run: () => openDialog({ name: "prompt", ask }) },
  ];
}

async function remember(conversation: string): Promise<void> {
  toast({ text: "Reading the chat…" });
  const added = await perform("memory.extract", { conversation });
  const action = { label: "Show", run: () => show({ type: "memory" }) };
  if (added) toast({ text: `Remembered ${counted(added.count, "new fact")}.`, action });
}

/** What a model can make of a conversation as it stands. */
export function readingActions(item: ItemSummary): Action[] {
  return [
    { label: "Remember facts from this", icon: Brain, run: () => remember(item.id) },
    { label: "Run an agent on this", icon: Bot, run: () => openDialog({ name: "run agent", item }) },
  ];
}

export async function saveAsNote(conversation: string, message: string): Promise<void> {
  const saved = await perform("message.save_as_note", { conversation, message });
  if (saved)
    toast({
      text: "Saved as a note.",
      about: saved.id,
      action: { label: "Open", run: () => reveal({ id: saved.id, kind: "document" }) },
    });
}

export async function deleteMessage(conversation: string, message: string): Promise<void> {
  if (!(await perform("message.delete", { conversation, message }))) return;
  const action = { label: "Undo", run: () => perform("message.restore", { conversation, message }) };
  toast({ text: "The message was deleted.", about: message, action });
}
