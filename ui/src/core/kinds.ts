import {
  AlarmClock,
  BookOpen,
  Bot,
  Brain,
  File,
  FileText,
  Folder,
  type LucideIcon,
  MessageSquare,
  MessagesSquare,
  Repeat,
  SquareTerminal,
  Table2,
} from "lucide-react";

/** With `hasText`, its body is written in the editor. */
export type Kind = { name: string; plural: string; icon: LucideIcon; purpose: string; hasText?: boolean };

const kinds = new Map<string, Kind>(
  Object.entries({
    conversation: {
      name: "chat",
      plural: "Chats",
      icon: MessageSquare,
      purpose: "Start one, or import your history from ChatGPT or Claude.",
    },
    document: {
      name: "note",
      plural: "Notes",
      icon: FileText,
      hasText: true,
      purpose: "Markdown, saved as you type. Link one to another with [[its title]].",
    },
    file: {
      name: "file",
      plural: "Files",
      icon: File,
      purpose: "Keep files of any type here. You can also drop them on the window.",
    },
    table: {
      name: "table",
      plural: "Tables",
      icon: Table2,
      purpose: "Rows and typed columns. Start with an empty one, or import a CSV file.",
    },
    reminder: {
      name: "reminder",
      plural: "Reminders",
      icon: AlarmClock,
      hasText: true,
      purpose: "Be told when something is due, once or again and again.",
    },
    context: {
      name: "context",
      plural: "Contexts",
      icon: BookOpen,
      hasText: true,
      purpose: "Background that you would otherwise explain to a model again and again.",
    },
    prompt: {
      name: "prompt",
      plural: "Prompts",
      icon: SquareTerminal,
      hasText: true,
      purpose: "System prompts that set how a model answers.",
    },
    agent: {
      name: "agent",
      plural: "Agents",
      icon: Bot,
      hasText: true,
      purpose: "An agent reads along, and raises an alert or keeps a note up to date.",
    },
    routine: {
      name: "routine",
      plural: "Routines",
      icon: Repeat,
      hasText: true,
      purpose: "Prompts that run one after another, by hand or on a schedule.",
    },
    fact: {
      name: "fact",
      plural: "Facts",
      icon: Brain,
      purpose: "What is remembered from chats is recalled when a later question needs it.",
    },
    folder: { name: "folder", plural: "Folders", icon: Folder, purpose: "" },
  }),
);

export const kindNames = [...kinds.keys()];

/** A newer version of the app may have written a kind that this one does not know. */
export function isKnownKind(name: string): boolean {
  return kinds.has(name);
}

export function kindOf(name: string): Kind {
  return kinds.get(name) ?? { name, plural: name, icon: File, purpose: "" };
}

export function iconOf({ kind, people }: { kind: string; people?: boolean }): LucideIcon {
  return people ? MessagesSquare : kindOf(kind).icon;
}

export function titleOf({ title }: { title: string }): string {
  return title.trim() || "Untitled";
}
