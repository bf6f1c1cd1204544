import { ChevronDown, ChevronRight, GitCompareArrows, Hash, Mail, Plus, Search, Settings, Users } from "lucide-react";
import { IconButton } from "../controls/Button";
import { Keys } from "../controls/keys";
import { Badge } from "../controls/Row";
import { useStore } from "../controls/store";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { isReadable, useWorkspace } from "../core/workspace";
import { isPending } from "../joining/InvitationsDialog";
import { openDialog } from "../navigation/dialogs";
import { route, viewKey } from "../navigation/route";
import { startSearch } from "../search/SearchPane";
import { Switcher } from "../workspaces/Switcher";
import { SyncLine } from "../workspaces/SyncLine";
import { paletteAction } from "./actions";
import { FolderTree } from "./FolderTree";
import { activityPlace, assistantPlaces, contentPlaces, type Place } from "./places";
import { SidebarEntry, SidebarHeading, ViewEntry } from "./SidebarEntry";

function entry(place: Place) {
  return <ViewEntry key={viewKey(place.view)} {...place} />;
}

function AssistantPlaces() {
  const folded = useSettings().sidebar_assistant_folded === true;
  return (
    <>
      <SidebarHeading title="Assistant">
        <IconButton
          label="Assistant’s lists"
          aria-expanded={!folded}
          icon={folded ? ChevronRight : ChevronDown}
          onClick={() => setSetting("sidebar_assistant_folded", !folded)}
        />
      </SidebarHeading>
      {!folded && assistantPlaces.map(entry)}
    </>
  );
}

function Places() {
  const { personal } = useWorkspace();
  const tags = useData("item.tags", {}).data ?? [];
  const conflicts = useData("conflict.list", {}).data?.length ?? 0;
  return (
    <>
      <SidebarEntry label="Search" icon={Search} current={useStore(route).view.type === "search"} onClick={startSearch}>
        <span aria-hidden>
          <Keys keys="Mod+F" />
        </span>
      </SidebarEntry>
      {contentPlaces.map(entry)}
      {!personal && entry(activityPlace)}
      {conflicts > 0 && (
        <ViewEntry view={{ type: "conflicts" }} label="Conflicts" icon={GitCompareArrows}>
          <Badge warn>{conflicts}</Badge>
        </ViewEntry>
      )}
      <AssistantPlaces />
      <FolderTree />
      {tags.length > 0 && <SidebarHeading title="Tags" />}
      {tags.map((value) => (
        <ViewEntry key={value} view={{ type: "tag", value }} label={value} icon={Hash} />
      ))}
    </>
  );
}

function People() {
  const workspace = useWorkspace();
  const { administer } = workspace.rights;
  const shared = !workspace.personal && isReadable(workspace);
  const invitations = useData("invitation.list", {}).data?.filter(isPending).length ?? 0;
  const requests = useData("request.list", {}, { enabled: shared && administer }).data?.length ?? 0;
  return (
    <>
      {workspace.personal && (
        <SidebarEntry label="New shared workspace" icon={Plus} onClick={() => openDialog({ name: "create" })} />
      )}
      {shared && (
        <SidebarEntry
          label={administer ? "Share" : "Members"}
          icon={Users}
          onClick={() => openDialog({ name: "share", tab: requests > 0 ? "requests" : undefined })}
        >
          {requests > 0 && <Badge warn>{requests}</Badge>}
        </SidebarEntry>
      )}
      <SidebarEntry label="Invitations" icon={Mail} onClick={() => openDialog({ name: "invitations" })}>
        {invitations > 0 && <Badge warn>{invitations}</Badge>}
      </SidebarEntry>
    </>
  );
}

export function Sidebar() {
  const workspace = useWorkspace();
  return (
    <nav
      aria-label="Workspace"
      className={`flex w-[clamp(13.5rem,17vw,15.5rem)] shrink-0 flex-col border-r ${workspace.personal ? "bg-side" : "bg-side-shared"}`}
    >
      <div className="p-2 pb-1">
        <Switcher />
      </div>
      <div className="flex min-h-0 flex-1 flex-col overflow-y-auto px-2 py-1">
        {isReadable(workspace) && <Places />}
      </div>
      <div className="border-t px-2 py-1.5">
        <People />
        <div className="flex items-center">
          <SyncLine />
          <IconButton label={paletteAction.label} icon={paletteAction.icon} onClick={paletteAction.run} />
          <IconButton label="Settings" icon={Settings} onClick={() => openDialog({ name: "settings" })} />
        </div>
      </div>
    </nav>
  );
}
