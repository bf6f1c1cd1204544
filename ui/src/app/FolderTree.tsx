import { ChevronDown, ChevronRight, Folder, Lock, Plus, User } from "lucide-react";
import { Fragment, useState } from "react";
import { IconButton } from "../controls/Button";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { type FolderNode, isMyArea, showPrivateArea, useFolders } from "../items/folders";
import { openDialog } from "../navigation/dialogs";
import { SidebarEntry, SidebarHeading, ViewEntry } from "./SidebarEntry";

const deepestIndent = 5;

function Branches({ nodes, indent = 0 }: { nodes: FolderNode[]; indent?: number }) {
  const [folded, setFolded] = useState<Record<string, boolean>>({});
  const shown = nodes.filter(({ ancestors }) => !ancestors.some(({ id }) => folded[id]));
  return shown.map(({ folder, ancestors, hasChildren }) => (
    <div
      key={folder.id}
      className="flex items-center"
      style={{ paddingLeft: 12 * Math.min(indent + ancestors.length, deepestIndent) }}
    >
      <ViewEntry
        view={{ type: "folder", value: folder.id }}
        label={titleOf(folder)}
        icon={folder.private_area ? Lock : Folder}
      >
        {hasChildren && <span className="w-4" />}
      </ViewEntry>
      {hasChildren && (
        <IconButton
          label={`Folders in ${titleOf(folder)}`}
          aria-expanded={!folded[folder.id]}
          icon={folded[folder.id] ? ChevronRight : ChevronDown}
          className="-ml-7"
          onClick={() => setFolded({ ...folded, [folder.id]: !folded[folder.id] })}
        />
      )}
    </div>
  ));
}

/** What other members have granted from their private areas. */
function SharedWithMe({ nodes }: { nodes: FolderNode[] }) {
  const granted = useData("item.list", { shared_by: "" }).data ?? [];
  const owners = [...new Set(granted.flatMap(({ shared_by }) => shared_by ?? []))].sort();
  if (owners.length === 0) return null;
  return (
    <div role="group" aria-label="Shared">
      <SidebarHeading title="Shared" />
      {owners.map((owner) => (
        <Fragment key={owner}>
          <ViewEntry view={{ type: "shared", value: owner }} label={owner} icon={User} />
          <Branches indent={1} nodes={nodes.filter(({ folder }) => folder.shared_by === owner)} />
        </Fragment>
      ))}
    </div>
  );
}

export function FolderTree() {
  const { rights, personal } = useWorkspace();
  const nodes = useFolders();
  const mine = nodes.filter(({ folder, ancestors }) => isMyArea(ancestors[0] ?? folder));
  const common = nodes.filter((node) => !node.folder.shared_by && !mine.includes(node));
  return (
    <>
      {(rights.write || mine.length + common.length > 0) && (
        <SidebarHeading title="Folders">
          {rights.write && <IconButton label="New folder" icon={Plus} onClick={() => openDialog({ name: "folder" })} />}
        </SidebarHeading>
      )}
      {!personal && rights.write && mine.length === 0 && (
        <SidebarEntry label="Private" icon={Lock} onClick={showPrivateArea} />
      )}
      <Branches nodes={[...mine, ...common]} />
      {!personal && <SharedWithMe nodes={nodes} />}
    </>
  );
}
