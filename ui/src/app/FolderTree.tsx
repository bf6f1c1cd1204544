import { ChevronDown, ChevronRight, Folder, Plus } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../controls/Button";
import { titleOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import { useFolders } from "../items/folders";
import { openDialog } from "../navigation/dialogs";
import { SidebarHeading, ViewEntry } from "./SidebarEntry";

const deepestIndent = 5;

export function FolderTree() {
  const { rights } = useWorkspace();
  const [folded, setFolded] = useState<Record<string, boolean>>({});
  const shown = useFolders().filter(({ ancestors }) => !ancestors.some(({ id }) => folded[id]));
  if (shown.length === 0 && !rights.write) return null;
  return (
    <>
      <SidebarHeading title="Folders">
        {rights.write && <IconButton label="New folder" icon={Plus} onClick={() => openDialog({ name: "folder" })} />}
      </SidebarHeading>
      {shown.map(({ folder, ancestors, hasChildren }) => (
        <div
          key={folder.id}
          className="flex items-center"
          style={{ paddingLeft: 12 * Math.min(ancestors.length, deepestIndent) }}
        >
          <ViewEntry view={{ type: "folder", value: folder.id }} label={titleOf(folder)} icon={Folder}>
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
      ))}
    </>
  );
}
