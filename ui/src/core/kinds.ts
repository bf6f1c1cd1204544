import { BookOpen, File, FileText, Folder, type LucideIcon, MessageSquare, SquareTerminal } from "lucide-react";

export type Kind = { name: string; plural: string; icon: LucideIcon; purpose: string; hasText?: boolean };

/** The kinds that have a list of their own, in the sidebar's order. */
export const listedKinds = new Map<string, Kind>([
  [
    "conversation",
    {
      name: "conversation",
      plural: "Conversations",
      icon: MessageSquare,
      purpose: "Start one, or import your history from ChatGPT.",
    },
  ],
  [
    "document",
    {
      name: "document",
      plural: "Documents",
      icon: FileText,
      hasText: true,
      purpose: "Notes and drafts in Markdown, saved as you type.",
    },
  ],
  [
    "context",
    {
      name: "context",
      plural: "Contexts",
      icon: BookOpen,
      hasText: true,
      purpose: "Background that you would otherwise explain to a model again and again.",
    },
  ],
  [
    "prompt",
    {
      name: "prompt",
      plural: "Prompts",
      icon: SquareTerminal,
      hasText: true,
      purpose: "System prompts that set how a model answers.",
    },
  ],
]);

/** A newer version of the app may have written a kind that this one does not know. */
export function kindOf(name: string): Kind {
  return listedKinds.get(name) ?? { name, plural: name, icon: name === "folder" ? Folder : File, purpose: "" };
}

export function titleOf({ title }: { title: string }): string {
  return title.trim() || "Untitled";
}
