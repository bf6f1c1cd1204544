// Going on where the person was. A switch comes back to what was open, and a start to a new chat.
import type { JsonValue } from "../backend/commands";
import { call } from "../backend/connection";
import { Store, useStore } from "../controls/store";
import { showCaveats } from "../core/commands";
import { applyLook, type Look } from "../core/look";
import { type Route, route } from "../navigation/route";
import { takeInUnsent } from "./unsent";

/** It is kept, so that a draft never comes back with more readers, or with more for a provider to read. */
type Privacy = {
  /** New chats in this workspace are private. */
  startsPrivate?: boolean;
  /** The folder that the new chat's draft was begun in, if not all can read that. Anywhere else it is private. */
  begunIn?: string;
  /** What has been removed from recall, by the key of its draft. */
  leftOut?: Record<string, string[] | undefined>;
};

type Place = Partial<Route> & Privacy;

export const privacy = new Store<Privacy>({});
let resumed = false;

export async function keepPlace(): Promise<void> {
  const { view, opened } = route.get();
  const passing = view.type === "temporary" || (view.type === "search" && (!opened || !!opened.workspace));
  const where = !passing && { view, opened: opened && { id: opened.id } };
  const place = { ...where, ...privacy.get() };
  // Losing the place is no reason to hold anything up.
  if (resumed) await call("window.keep", { place: place as JsonValue }).catch(() => undefined);
}

export function useFolderOfNewChat(chosen: string | undefined): string | undefined {
  const { startsPrivate, begunIn = chosen } = useStore(privacy);
  return startsPrivate || begunIn !== chosen ? "private" : chosen;
}

export function changePrivacy(change: Privacy): void {
  privacy.set({ ...privacy.get(), ...change });
  void keepPlace();
}

export function isReload(): boolean {
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return entry?.type === "reload";
}

/** Nothing can be typed until this has succeeded, so nothing that is kept can be written over unseen. */
async function resume(): Promise<true> {
  if (resumed) return true;
  const kept = await call("window.resume", {});
  const { view, opened = null, startsPrivate, begunIn, leftOut } = Object(kept.place) as Place;

  takeInUnsent(kept.drafts);
  applyLook(Object(kept.look) as Look);
  privacy.set({ startsPrivate, begunIn, leftOut });
  if (view && isReload()) route.set({ view, opened });
  showCaveats(kept);
  resumed = true;
  return true;
}

export const resumeQuery = { queryKey: ["window.resume"], queryFn: resume };
