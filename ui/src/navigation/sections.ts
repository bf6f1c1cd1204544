// Which views belong together under one entry of the sidebar, and how each is laid out.
import { useSyncExternalStore } from "react";
import { useStore } from "../controls/store";
import { route, type View } from "./route";

export type Tab = { view: View; label: string };

export const assistantTabs: Tab[] = [
  { view: { type: "instructions" }, label: "Instructions" },
  { view: { type: "memory" }, label: "Memory" },
  { view: { type: "automations" }, label: "Automations" },
  { view: { type: "jobs" }, label: "Runs" },
];

export const inboxTabs: Tab[] = [
  { view: { type: "inbox" }, label: "For you" },
  { view: { type: "conflicts" }, label: "Conflicts" },
  { view: { type: "activity" }, label: "Activity" },
];

export function isAmong(tabs: Tab[], { type }: View): boolean {
  return tabs.some((tab) => tab.view.type === type);
}

export function isLibrary({ type }: View): boolean {
  return ["all", "kind", "tag", "archived", "trash"].includes(type);
}

const wide = matchMedia("(min-width: 1150px)");

function onResize(listener: () => void): () => void {
  wide.addEventListener("change", listener);
  return () => wide.removeEventListener("change", listener);
}

/** Whether a list lies beside what is open. Otherwise the two take turns. */
export function useListBeside(): boolean {
  const { view } = useStore(route);
  const hasRoom = useSyncExternalStore(onResize, () => wide.matches);
  return hasRoom && (isLibrary(view) || ["search", "folder", "shared"].includes(view.type));
}
