import { Store, useStore } from "../controls/store";

/** What the person removed from recall: under its key for a message being written, and its id for one that was sent. */
const leftOut = new Store<Record<string, string[] | undefined>>({});

export function leftOutOf(message: string | null | undefined): string[] {
  return leftOut.get()[message ?? ""] ?? [];
}

export function useLeftOut(message: string): string[] {
  return useStore(leftOut)[message] ?? [];
}

export function setLeftOut(message: string, ids: string[]): void {
  leftOut.set({ ...leftOut.get(), [message]: ids });
}
