import { ChevronDown, ChevronRight, Folder, Lock, Plus, User } from "lucide-react";
import { Fragment, useState } from "react";
import { IconButton } from "../controls/Button";
import { useStore } from "../controls/store";
import { titleOf } from "../core/kinds";
import { changeLook, look } from "../core/look";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { type FolderNode, isMyArea, showPrivateArea, useFolders } from "../items/folders";
import { itemGestures } from "../items/ItemMenu";
import { openDialog } from "../navigation/dialogs";
import { route, show, viewKey } from "../navigation/route";
import { SidebarEntry, SidebarSection } from "./SidebarEntry";

const deepestIndent = 5;

function Branches({ nodes, indent = 0 }: { nodes: FolderNode[]; indent?: number }) {
  const [workspace, here] = [useWorkspace(), viewKey(useStore(route).view)];
  const [unfolded, setUnfolded] = useState<Record<string, boolean>>({});
  // A folder is folded, unless the one that is open is it or lies in it.
  const current = nodes.find(({ folder }) => here === `folder:${folder.id}`);
  const isOpen = (id: string) =>
    unfolded[id] ?? (!!current && [current.folder, ...current.ancestors].some((folder) => folder.id === id));
  const shown = nodes.filter(({ ancestors }) => ancestors.every(({ id }) => isOpen(id)));
  return shown.map(({ folder, ancestors, hasChildren }) => (
    <div
      key={folder.id}
      className="flex items-center"
      style={{ paddingLeft: 12 * Math.min(indent + ancestors.length, deepestIndent) }}
    >
      <SidebarEntry
        current={folder === current?.folder}
        onClick={() => show({ type: "folder", value: folder.id })}
        {...itemGestures(folder, workspace)}
        label={titleOf(folder)}
        icon={folder.private_area ? Lock : Folder}
      >
        {hasChildren && <span className="w-4" />}
      </SidebarEntry>
      {hasChildren && (
        <IconButton
          label={`Folders in ${titleOf(folder)}`}
          aria-expanded={isOpen(folder.id)}
          icon={isOpen(folder.id) ? ChevronDown : ChevronRight}
          className="relative -ml-7"
          onClick={() => setUnfolded({ ...unfolded, [folder.id]: !isOpen(folder.id) })}
        />
      )}
    </div>
  ));
}

/** What other members have granted from their private areas. */
function SharedWithMe({ nodes }: { nodes: FolderNode[] }) {
  const granted = useData("item.list", { shared_by: "" }).data ?? [];
  const owners = [...new Set(granted.flatMap(({ shared_by }) => shared_by ?? []))].sort();
  const here = viewKey(useStore(route).view);
  if (owners.length === 0) return null;
  return (
    <SidebarSection title="Shared">
      {owners.map((owner) => (
        <Fragment key={owner}>
          <SidebarEntry
            current={here === `shared:${owner}`}
            onClick={() => show({ type: "shared", value: owner })}
            label={owner}
            icon={User}
          />
          <Branches indent={1} nodes={nodes.filter(({ folder }) => folder.shared_by === owner)} />
        </Fragment>
      ))}{" "}
    </SidebarSection>
  );
}

export function FolderTree() {
  const { rights, personal } = useWorkspace();
  const nodes = useFolders();
  const mine = nodes.filter(({ folder, ancestors }) => isMyArea(ancestors[0] ?? folder));
  const common = nodes.filter((node) => !node.folder.shared_by && !mine.includes(node));
  const { foldersFolded } = useStore(look);
  const add = rights.write && (
    <IconButton label="New folder" icon={Plus} onClick={() => openDialog({ name: "folder" })} />
  );
  return (
    <>
      {(rights.write || mine.length + common.length > 0) && (
        <SidebarSection
          title="Folders"
          folded={foldersFolded}
          onFold={(foldersFolded) => changeLook({ foldersFolded })}
          action={add}
        >
          {!personal && rights.write && mine.length === 0 && (
            <SidebarEntry label="Private" icon={Lock} onClick={showPrivateArea} />
          )}
          <Branches nodes={[...mine, ...common]} />
        </SidebarSection>
      )}
      {!personal && <SharedWithMe nodes={nodes} />}
    </>
  );
}
