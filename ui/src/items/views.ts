import { Archive, BookOpen, Bot, Folder, Hash, Library, type LucideIcon, Trash2, User } from "lucide-react";
import type { ListItems } from "../backend/commands";
import { kindOf } from "../core/kinds";
import { homes, type ItemsView } from "../navigation/route";

type Listing = {
  title: string;
  icon: LucideIcon;
  filter: ListItems;
  empty: string;
  advice: string;
  /** The kinds that an empty list offers to make. */
  makes: string[];
};

export const libraryKinds = ["document", "file", "table", "reminder"];

const current = { archived: false };

export const recentChats: ListItems = { ...current, kind: "conversation", favourite: false };

export function listingOf(view: ItemsView): Listing {
  switch (view.type) {
    case "all":
      // It is told by what it leaves out, so that a kind from a newer version has a place.
      return {
        title: "Library",
        icon: Library,
        filter: { ...current, everyday: true, except_kinds: [...Object.values(homes).flat(), "folder"] },
        empty: "Nothing here yet",
        advice: "Notes, files, tables and reminders are kept here.",
        makes: ["document", "file"],
      };
    case "instructions":
      return {
        title: "Instructions",
        icon: BookOpen,
        filter: { ...current, kinds: homes.instructions },
        empty: "No instructions yet",
        advice:
          "A context is background that you would otherwise explain again and again. A prompt sets how a model answers.",
        makes: homes.instructions,
      };
    case "automations":
      return {
        title: "Automations",
        icon: Bot,
        filter: { ...current, kinds: homes.automations },
        empty: "No automations yet",
        advice:
          "An agent reads along, and raises an alert or keeps a note up to date. A routine runs prompts by hand or on a schedule.",
        makes: homes.automations,
      };
    case "archived":
      return {
        title: "Archive",
        icon: Archive,
        filter: { archived: true },
        empty: "Nothing is archived",
        advice: "Archive a chat or a note from its menu to clear it from your lists.",
        makes: [],
      };
    case "trash":
      return {
        title: "Trash",
        icon: Trash2,
        filter: { trashed: true },
        empty: "The trash is empty",
        advice: "Deleted items wait here until you empty it.",
        makes: [],
      };
    case "folder":
      return {
        title: "Folder",
        icon: Folder,
        filter: { ...current, parent: view.value },
        empty: "This folder is empty",
        advice: "Start something here, or move items in from their menu.",
        makes: ["conversation", "document"],
      };
    case "tag":
      return {
        title: view.value,
        icon: Hash,
        filter: { ...current, tag: view.value },
        empty: "Nothing has this tag",
        advice: "Add tags under an item’s title.",
        makes: ["document"],
      };
    case "shared":
      return {
        title: view.value,
        icon: User,
        filter: { shared_by: view.value },
        empty: "Nothing is shared with you",
        advice: "What they grant you from their private area shows up here.",
        makes: [],
      };
    case "kind": {
      const { plural, icon, purpose } = kindOf(view.value);
      return {
        title: plural,
        icon,
        filter: { ...current, kind: view.value },
        empty: `No ${plural.toLowerCase()} yet`,
        advice: purpose,
        makes: [view.value],
      };
    }
  }
}
