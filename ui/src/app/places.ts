import { Activity, Brain, ListChecks, type LucideIcon } from "lucide-react";
import { listingOf } from "../items/views";
import type { ItemsView, View } from "../navigation/route";

export type Place = { view: View; label: string; icon: LucideIcon };

function listing(view: ItemsView): Place {
  const { title, icon } = listingOf(view);
  return { view, label: title, icon };
}

const ofKind = (value: string) => listing({ type: "kind", value });

export const contentPlaces: Place[] = [
  listing({ type: "all" }),
  ...["conversation", "document", "file", "table", "reminder"].map(ofKind),
  ...(["favourites", "archived", "trash"] as const).map((type) => listing({ type })),
];

export const assistantPlaces: Place[] = [
  ...["context", "prompt"].map(ofKind),
  { view: { type: "memory" }, label: "Memory", icon: Brain },
  ...["agent", "routine"].map(ofKind),
  { view: { type: "jobs" }, label: "Jobs", icon: ListChecks },
];

export const activityPlace: Place = { view: { type: "activity" }, label: "Activity", icon: Activity };
