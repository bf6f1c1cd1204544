import { Plus } from "lucide-react";
import { Button, IconButton } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { FailureNote } from "../core/Feedback";
import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import type { ItemsView } from "../navigation/route";
import { createItem, creationActions, emptyTrash } from "./actions";
import { useFolders } from "./folders";
import { ItemList } from "./ItemList";
import { ItemMenu } from "./ItemMenu";
import { listingOf } from "./views";

export function ItemsPane({ view }: { view: ItemsView }) {
  const { rights, personal } = useWorkspace();
  const listing = listingOf(view);
  const { data, error } = useData("item.count", listing.filter);
  const folder = useFolders().find(({ folder }) => view.type === "folder" && folder.id === view.value)?.folder;
  const title = folder ? titleOf(folder) : listing.title;
  const kind = view.type === "kind" ? view.value : "document";
  const offersNew = rights.write && ["kind", "folder", "tag"].includes(view.type);
  return (
    <ListPane label="List">
      <PaneHeader>
        <PaneTitle>{title}</PaneTitle>
        {folder && <ItemMenu label="Folder actions" item={folder} />}
        {rights.write && view.type === "trash" && !!data?.count && (
          <Button tone="quiet" onClick={() => emptyTrash(personal)}>
            Empty trash
          </Button>
        )}
        {rights.write && view.type !== "trash" && (
          <Menu trigger={<IconButton label="New" icon={Plus} />}>
            <MenuActions actions={creationActions} />
          </Menu>
        )}
      </PaneHeader>
      <FailureNote error={error} />
      {!!data?.count && <ItemList label={title} filter={listing.filter} count={data.count} />}
      {data?.count === 0 && (
        <EmptyState icon={listing.icon} title={listing.empty} text={listing.advice}>
          {offersNew && (
            <Button icon={Plus} onClick={() => createItem(kind)}>
              New {kindOf(kind).name}
            </Button>
          )}
        </EmptyState>
      )}
    </ListPane>
  );
}
