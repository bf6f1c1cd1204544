import { Folder, Hash, MessageCircle, Search } from "lucide-react";
import { commented } from "../comments/Comments";
import type { Action } from "../controls/Menu";
import { Picker, PickerEntry, PickerGroup } from "../controls/Picker";
import { useStore } from "../controls/store";
import { chatActions } from "../conversation/actions";
import { askWith, openChat, unborn, useChoices } from "../conversation/choices";

import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { Snippet } from "../core/Snippet";
import { isReadable, useWorkspace } from "../core/workspace";
import { useFolderOfNewChat } from "../drafts/resuming";
import { unsentKey, useUnsentText } from "../drafts/unsent";
import { itemActions } from "../items/actions";
import { pathOf, useFolders } from "../items/folders";
import { closeDialog } from "../navigation/dialogs";
import { type Opened, route, show } from "../navigation/route";
import { useExclusion } from "../recall/exclusion";
import { useLeftOut } from "../recall/leftOut";
import { openedBy, searchText, useHits } from "../search/hits";
import { useActions } from "./actions";

function Found({ typed }: { typed: string }) {
  const { hits = [] } = useHits(typed, { limit: 8 });
  function showInSearch(opened: Opened | null) {
    closeDialog();
    searchText.set(typed);
    show({ type: "search" }, opened);
  }
  return (
    <PickerGroup heading="In this workspace">
      <PickerEntry
        value="search"
        action={{ label: `Search for “${typed}”`, icon: Search, run: () => showInSearch(null) }}
      />
      {hits.map((hit) => {
        const value = `${hit.id} ${hit.message}`;
        return (
          <PickerEntry
            key={value}
            value={value}
            detail={<Snippet parts={hit.parts} />}
            action={{ label: titleOf(hit), icon: kindOf(hit.kind).icon, run: () => showInSearch(openedBy(hit)) }}
          />
        );
      })}
    </PickerGroup>
  );
}

function useOpenedItemActions(): Action[] {
  const workspace = useWorkspace();
  const { view, opened } = useStore(route);
  const id = opened?.id ?? (view.type === "folder" ? view.value : "");
  const item = useData("item.show", { id, last: 0 }, { enabled: id !== "" && !opened?.workspace }).data;
  const [text] = useUnsentText(unsentKey(id));
  const chat = useStore(openChat);
  const choices = useChoices(chat);
  const folder = useFolderOfNewChat(view.type === "chat" ? view.folder : undefined);
  const leftOut = useLeftOut(unsentKey(id));
  const exclusion = useExclusion(item);
  const shaping =
    chat === undefined
      ? []
      : chatActions(chat, { ...askWith(chat, choices), ...(chat === unborn && { folder }), text, leave_out: leftOut });
  if (!item) return shaping;

  return [
    ...shaping,
    ...(opened ? [{ label: "Comments", icon: MessageCircle, run: () => commented.set(id) }] : []),
    ...itemActions(item, workspace, exclusion),
  ];
}

export function Palette() {
  const readable = isReadable(useWorkspace());
  const tags = useData("item.tags", {}).data ?? [];
  const places: Action[] = [
    ...useFolders().map((node) => ({
      label: pathOf(node),
      icon: Folder,
      run: () => show({ type: "folder", value: node.folder.id }),
    })),
    ...tags.map((value) => ({ label: value, icon: Hash, run: () => show({ type: "tag", value }) })),
  ];
  const groups = { ...useActions(), "This item": useOpenedItemActions() };
  return (
    <Picker
      title="Command palette"
      placeholder="Type a command, or search…"
      onClose={closeDialog}
      groups={(typed) => ({ ...groups, "Folders and tags": typed ? places : [] })}
    >
      {(typed) => readable && typed && <Found typed={typed} />}
    </Picker>
  );
}
