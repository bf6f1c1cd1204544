import { Store } from "../controls/store";

export type ItemsView =
  { type: "all" | "favourites" | "archived" | "trash" } | { type: "kind" | "folder" | "tag" | "shared"; value: string };
export type View =
  | ItemsView
  | { type: "search" }
  | { type: "conflicts" }
  | { type: "activity" }
  | { type: "memory" }
  | { type: "jobs" }
  | { type: "temporary" };

export type Opened = {
  id: string;
  /** The message to show, on whichever branch it is. */
  message?: string;
  /** The part of its text, or of that message, to bring into view and mark. */
  passage?: { start: number; end: number; mark?: number };
  /** Set for a search hit in another workspace. */
  workspace?: string;
  /** Just made, so typing starts in it. */
  fresh?: boolean;
};

/** Where the person is. It stays out of the address, which the webview may write to its history. */
export const route = new Store<{ view: View; opened: Opened | null }>({ view: { type: "all" }, opened: null });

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

/** Goes to an item from anywhere, in the list of its kind. */
export function reveal({ id, kind }: { id: string; kind: string }, at: Pick<Opened, "message" | "passage"> = {}): void {
  if (kind === "folder") show({ type: "folder", value: id });
  else show(kind === "fact" ? { type: "all" } : { type: "kind", value: kind }, { id, ...at });
}

/** Opens what was just made, in the present list if it belongs there. */
export function showNew(kind: string, opened: Opened): void {
  const { view } = route.get();
  show(["all", "folder", "tag"].includes(view.type) ? view : { type: "kind", value: kind }, opened);
}

export function viewKey(view: View): string {
  return "value" in view ? `${view.type}:${view.value}` : view.type;
}

/** The folder in which new and imported items belong. */
export function currentFolder(): string | undefined {
  const { view } = route.get();
  return view.type === "folder" ? view.value : undefined;
}
