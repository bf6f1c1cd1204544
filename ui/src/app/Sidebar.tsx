import { GitCompareArrows, Inbox, Library, PanelLeft, Search, Settings, Sparkles, Users } from "lucide-react";
import { PhraseBanner } from "../account/PhraseBanner";
import { IconButton } from "../controls/Button";
import { Keys } from "../controls/keys";
import { useStore } from "../controls/store";
import { changeLook, look } from "../core/look";
import { dataQuery, queryClient, useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { newChatAction, temporaryChatAction } from "../items/creation";
import { pageQuery } from "../items/ItemList";
import { periodsQuery } from "../items/periods";
import { recentChats } from "../items/views";
import { openDialog } from "../navigation/dialogs";
import { route, show } from "../navigation/route";
import { assistantTabs, inboxTabs, isAmong, isLibrary } from "../navigation/sections";
import { startSearch } from "../search/hits";
import { Switcher } from "../workspaces/Switcher";
import { SyncLine } from "../workspaces/SyncLine";
import { searchAction } from "./actions";
import { Chats, pinnedItems } from "./Chats";
import { SidebarEntry } from "./SidebarEntry";

/** Reads side by side what it shows, so that it appears whole. */
export async function readSidebar(): Promise<void> {
  await Promise.all([
    queryClient.prefetchQuery(dataQuery("item.list", pinnedItems)),
    queryClient.prefetchQuery(dataQuery("item.list", { kind: "folder" })),
    queryClient.prefetchQuery(periodsQuery(recentChats)),
    queryClient.prefetchQuery(pageQuery(recentChats, 0)),
  ]);
}

function Hint({ keys = "" }: { keys?: string }) {
  return (
    <span className="opacity-0 group-hover/entry:opacity-100 group-focus-visible/entry:opacity-100">
      <Keys keys={keys} />
    </span>
  );
}

function Places({ compact }: { compact: boolean }) {
  const { personal, rights } = useWorkspace();
  const { view, opened } = useStore(route);
  const waiting = useData("inbox.list", {}, { enabled: !personal }).data?.filter((entry) => entry.waiting).length;
  const conflicts = useData("conflict.list", {}, { enabled: personal }).data?.length ?? 0;
  const { label, icon, keys, run } = rights.write ? newChatAction : temporaryChatAction;
  const isNew = rights.write ? view.type === "chat" && !opened : view.type === "temporary";
  return (
    <div className="flex flex-col gap-px px-2 pb-1">
      <SidebarEntry data-home compact={compact} label={label} icon={icon} current={isNew} onClick={run}>
        <Hint keys={keys} />
      </SidebarEntry>
      <SidebarEntry
        compact={compact}
        label="Search"
        icon={Search}
        current={view.type === "search"}
        onClick={startSearch}
      >
        <Hint keys={searchAction.keys} />
      </SidebarEntry>
      <SidebarEntry
        compact={compact}
        label="Library"
        icon={Library}
        current={isLibrary(view)}
        onClick={() => show({ type: "all" })}
      />
      <SidebarEntry
        compact={compact}
        label="Assistant"
        icon={Sparkles}
        current={isAmong(assistantTabs, view)}
        onClick={() => show({ type: "instructions" })}
      />
      {!personal && (
        <SidebarEntry
          compact={compact}
          label="Inbox"
          icon={Inbox}
          waiting={waiting}
          current={isAmong(inboxTabs, view)}
          onClick={() => show({ type: "inbox" })}
        />
      )}
      {personal && conflicts > 0 && (
        <SidebarEntry
          compact={compact}
          label="Conflicts"
          icon={GitCompareArrows}
          waiting={conflicts}
          current={view.type === "conflicts"}
          onClick={() => show({ type: "conflicts" })}
        />
      )}
    </div>
  );
}

/** Collapsed, it keeps its icons, so that the workspace and its sync stay in view. */
export function Sidebar() {
  const workspace = useWorkspace();
  const { personal, rights } = workspace;
  const { collapsed = false } = useStore(look);
  const readable = isReadable(workspace);
  const row = `flex ${collapsed ? "flex-col items-center gap-0.5" : "items-center"}`;
  return (
    <nav aria-label="Workspace" data-pane="column" className="flex min-w-0 flex-1 flex-col">
      <div className={`${row} p-2 pb-1`}>
        <Switcher compact={collapsed} />
        <IconButton
          label={collapsed ? "Show the sidebar" : "Collapse the sidebar"}
          icon={PanelLeft}
          onClick={() => changeLook({ collapsed: !collapsed })}
        />
      </div>
      {readable && <Places compact={collapsed} />}
      {readable && !collapsed ? <Chats /> : <div className="flex-1" />}
      <div className="border-t px-2 py-1.5">
        <PhraseBanner compact={collapsed} />
        <div className={row}>
          <SyncLine compact={collapsed} />
          {readable && !personal && (
            <IconButton
              label={rights.administer ? "Share" : "Members"}
              icon={Users}
              onClick={() => openDialog({ name: "share" })}
            />
          )}
          <IconButton label="Settings" icon={Settings} onClick={() => openDialog({ name: "settings" })} />
        </div>
      </div>
    </nav>
  );
}
