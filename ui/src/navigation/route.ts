import type { SnippetPart } from "../backend/commands";
import { Store } from "../controls/store";

export type ItemsView =
  | { type: "all" | "archived" | "trash" | "instructions" | "automations" }
  | { type: "kind" | "folder" | "tag" | "shared"; value: string };

/** With nothing open, a new chat or a discussion between `people`, which goes to this folder and has this tag. */
export type ChatView = { type: "chat"; people?: boolean; folder?: string; tag?: string };

export type View =
  | ItemsView
  | ChatView
  | { type: "search" }
  | { type: "inbox" }
  | { type: "conflicts" }
  | { type: "activity" }
  | { type: "memory" }
  | { type: "jobs" }
  | { type: "temporary" };

/** Words to mark in an item. */
export type Sought = {
  words: string[];
  /** One that is part of a longer word does not count. */
  whole?: boolean;
  /** The message, row or comment to start at. */
  record?: string;
  /** What search found, for where the item does not show it. */
  excerpt?: SnippetPart[];
};

export type Opened = {
  id: string;
  /** The message to show, on whichever branch it is. */
  message?: string;
  comment?: string;
  /** The part of its text, or of that message, to bring into view and mark. */
  passage?: { start: number; end: number; mark?: number };
  sought?: Sought;
  /** Set for a search hit in another workspace. */
  workspace?: string;
  /** Just made, so typing starts in it. */
  fresh?: boolean;
};

export type Route = { view: View; opened: Opened | null };

/** Where the person is. It stays out of the address, which the webview may write to its history. */
export const route = new Store<Route>({ view: { type: "chat" }, opened: null });

/** Set while leaving the screen would lose what is on it. It asks the person, and gives whether they let it go. */
export const departureGuard = new Store<(() => Promise<boolean>) | null>(null);

export async function mayDepart(): Promise<boolean> {
  return (await departureGuard.get()?.()) ?? true;
}

export function show(view: View, opened: Opened | null = null): void {
  if (departureGuard.get()) void mayDepart().then((agreed) => agreed && route.set({ view, opened }));
  else route.set({ view, opened });
}

export function open(opened: Opened | null): void {
  show(route.get().view, opened);
}

/** The kinds that are not in the Library, by where they are. */
export const homes = {
  chat: ["conversation"],
  instructions: ["context", "prompt"],
  automations: ["agent", "routine"],
};

function homeOf(kind: string): View {
  const type = (["chat", "instructions", "automations"] as const).find((type) => homes[type].includes(kind));
  const { view } = route.get();
  if (type) return { type };
  return view.type === "kind" && view.value === kind ? view : { type: "all" };
}

/** Goes to an item from anywhere, where its kind is listed. */
export function reveal({ id, kind }: { id: string; kind: string }, at: Omit<Opened, "id"> = {}): void {
  if (kind === "folder") show({ type: "folder", value: id });
  else show(homeOf(kind), { id, ...at });
}

/** Opens what was just made, in the present list if it belongs there. */
export function showNew(kind: string, opened: Opened): void {
  const { view } = route.get();
  show(["folder", "tag"].includes(view.type) ? view : homeOf(kind), opened);
}

export function viewKey(view: View): string {
  return "value" in view ? `${view.type}:${view.value}` : view.type;
}

/** The folder in which new and imported items belong. */
export function currentFolder(): string | undefined {
  const { view } = route.get();
  return view.type === "folder" ? view.value : undefined;
}
