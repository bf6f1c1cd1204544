import { memo } from "react";
import { useStore } from "../controls/store";
import { FailureNote } from "../core/Feedback";
import { iconOf, titleOf } from "../core/kinds";
import { changeLook, look } from "../core/look";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { ItemList } from "../items/ItemList";
import { itemGestures } from "../items/ItemMenu";
import { usePeriods } from "../items/periods";
import { recentChats } from "../items/views";
import { reveal, route } from "../navigation/route";
import { FolderTree } from "./FolderTree";
import { SidebarEntry, SidebarSection } from "./SidebarEntry";

export const pinnedItems = { favourite: true, archived: false };

function Pinned() {
  const [workspace, { opened }, { pinnedFolded }] = [useWorkspace(), useStore(route), useStore(look)];
  const items = useData("item.list", pinnedItems).data ?? [];
  if (items.length === 0) return null;
  return (
    <SidebarSection title="Pinned" folded={pinnedFolded} onFold={(pinnedFolded) => changeLook({ pinnedFolded })}>
      {items.map((item) => (
        <SidebarEntry
          key={item.id}
          label={titleOf(item)}
          icon={iconOf(item)}
          current={item.id === opened?.id}
          onClick={() => reveal(item)}
          {...itemGestures(item, workspace)}
        >
          {item.unread && <span role="img" aria-label="Unread" className="size-2 shrink-0 rounded-full bg-accent" />}
        </SidebarEntry>
      ))}
    </SidebarSection>
  );
}

/** Scrolling draws the list again, and need not draw these. */
const Above = memo(function Above() {
  return (
    <>
      <Pinned />
      <FolderTree />
    </>
  );
});

/** The part of the sidebar that scrolls: what is pinned, the folders, and the chats by date. */
export function Chats() {
  const { view, opened } = useStore(route);
  const { count, headings, error } = usePeriods(recentChats);
  const before = (
    <>
      <Above />
      <FailureNote error={error} />
      {count === 0 && <p className="caption px-4 pt-4">Your chats show up here.</p>}
    </>
  );
  return (
    <ItemList
      dense
      label="Chats"
      filter={recentChats}
      count={count ?? 0}
      headings={headings}
      opened={view.type === "chat" ? opened?.id : undefined}
      onOpen={(item) => reveal(item)}
      before={before}
    />
  );
}
