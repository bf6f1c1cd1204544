import { useEffect, useEffectEvent } from "react";
import { Store } from "../controls/store";

export type DropClaim = { title: string; take: (paths: string[]) => void };

/** The window gets dropped files as a whole, not by element. The newest claim takes them. */
export const dropClaims = new Store<DropClaim[]>([]);

/** Takes the files that are dropped on the window, for as long as the component is shown and has a `title` for it. */
export function useFileDrop(title: string | false, onDrop: (paths: string[]) => void): void {
  const dropped = useEffectEvent(onDrop);
  useEffect(() => {
    if (!title) return;
    const claim = { title, take: (paths: string[]) => dropped(paths) };
    dropClaims.set([...dropClaims.get(), claim]);
    return () => dropClaims.set(dropClaims.get().filter((other) => other !== claim));
  }, [title]);
}
