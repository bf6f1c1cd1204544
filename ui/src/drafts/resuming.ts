// Going on where the person was. A switch comes back to what was open, and a start to a new chat.
import type { JsonValue } from "../backend/commands";
import { call } from "../backend/connection";
import { Store, useStore } from "../controls/store";
import { showCaveats } from "../core/commands";
import { applyLook, type Look } from "../core/look";
import { type Route, route } from "../navigation/route";
import { takeInUnsent } from "./unsent";

type Place = Partial<Route> & { startsPrivate?: boolean };

/** Whether new chats in this workspace are private. It is kept, so that a draft never comes back with more readers. */
export const startsPrivate = new Store(false);

let resumed = false;

export async function keepPlace(): Promise<void> {
  const { view, opened } = route.get();
  const where = !["temporary", "search"].includes(view.type) && { view, opened: opened && { id: opened.id } };
  const place = { ...where, startsPrivate: startsPrivate.get() };
  // Losing the place is no reason to hold anything up.
  if (resumed) await call("window.keep", { place: place as JsonValue }).catch(() => undefined);
}

export function useFolderOfNewChat(chosen: string | undefined): string | undefined {
  return useStore(startsPrivate) ? "private" : chosen;
}

export function setStartsPrivate(isPrivate: boolean): void {
  startsPrivate.set(isPrivate);
  void keepPlace();
}

/** Nothing can be typed until this has succeeded, so nothing that is kept can be written over unseen. */
async function resume(): Promise<true> {
  if (resumed) return true;
  const kept = await call("window.resume", {});
  const { view, opened = null, startsPrivate: isPrivate = false } = Object(kept.place) as Place;
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  takeInUnsent(kept.drafts);
  applyLook(Object(kept.look) as Look);
  startsPrivate.set(isPrivate);
  if (view && entry?.type === "reload") route.set({ view, opened });
  showCaveats(kept);
  resumed = true;
  return true;
}

export const resumeQuery = { queryKey: ["window.resume"], queryFn: resume };
