import { Archive, Folder, Hash, Layers, type LucideIcon, Star, Trash2, User } from "lucide-react";
import type { ListItems } from "../backend/commands";
import { kindOf } from "../core/kinds";
import type { ItemsView } from "../navigation/route";

type Listing = { title: string; icon: LucideIcon; filter: ListItems; empty: string; advice: string };

export function listingOf(view: ItemsView): Listing {
  const current = { archived: false };
  switch (view.type) {
    case "all":
      return {
        title: "All items",
        icon: Layers,
        filter: { ...current, everyday: true },
        empty: "Nothing here yet",
        advice: "What you write or import shows up here.",
      };
    case "favourites":
      return {
        title: "Favourites",
        icon: Star,
        filter: { favourite: true },
        empty: "No favourites",
        advice: "Star an item to keep it within reach.",
      };
    case "archived":
      return {
        title: "Archive",
        icon: Archive,
        filter: { archived: true },
        empty: "Nothing is archived",
        advice: "Archive an item from its menu to clear it from your lists.",
      };
    case "trash":
      return {
        title: "Trash",
        icon: Trash2,
        filter: { trashed: true },
        empty: "The trash is empty",
        advice: "Deleted items wait here until you empty it.",
      };
    case "folder":
      return {
        title: "Folder",
        icon: Folder,
        filter: { ...current, parent: view.value },
        empty: "This folder is empty",
        advice: "Write something here, or move items in from their menu.",
      };
    case "tag":
      return {
        title: view.value,
        icon: Hash,
        filter: { ...current, tag: view.value },
        empty: "Nothing has this tag",
        advice: "Add tags under an item’s title.",
      };
    case "shared":
      return {
        title: view.value,
        icon: User,
        filter: { shared_by: view.value },
        empty: "Nothing is shared with you",
        advice: "What they grant you from their private area shows up here.",
      };
    case "kind": {
      const { plural, icon, purpose } = kindOf(view.value);
      return {
        title: plural,
        icon,
        filter: { ...current, kind: view.value },
        empty: `No ${plural.toLowerCase()} yet`,
        advice: purpose,
      };
    }
  }
}
