import { Plus } from "lucide-react";
import { Button, IconButton } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { useFileDrop } from "../core/dropping";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";
import type { ItemsView } from "../navigation/route";
import { ExclusionNote } from "../recall/exclusion";
import { ReminderList } from "../reminders/ReminderList";
import { emptyTrash } from "./actions";
import { builtInActions, creationActions, importAction, newAction, temporaryChatAction } from "./creation";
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
  const mayAdd = rights.write && folder?.writable !== false && view.type !== "trash" && view.type !== "shared";
  const beginnings =
    mayAdd && "value" in view
      ? [
          newAction(kind),
          ...builtInActions(kind),
          ...(kind === "conversation" ? [temporaryChatAction] : []),
          ...(["conversation", "table"].includes(kind) ? [importAction] : []),
        ]
      : [];
  useFileDrop(mayAdd && (kind === "file" || !!folder) && "Drop to add", (paths) => openDialog({ name: "file", paths }));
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
        {mayAdd && (
          <Menu trigger={<IconButton label="New" icon={Plus} />}>
            <MenuActions actions={[...builtInActions(kind), ...creationActions(personal)]} />
          </Menu>
        )}
      </PaneHeader>
      {folder && <ExclusionNote item={folder} className="shrink-0 border-b px-4 py-2" />}
      <FailureNote error={error} />
      {!!data?.count &&
        (kind === "reminder" ? (
          <ReminderList />
        ) : (
          <ItemList label={title} filter={listing.filter} count={data.count} />
        ))}
      {data?.count === 0 && (
        <EmptyState icon={listing.icon} title={listing.empty} text={listing.advice}>
          {beginnings.map(({ label, run }) => (
            <Button key={label} onClick={run}>
              {label}
            </Button>
          ))}
        </EmptyState>
      )}
    </ListPane>
  );
}
