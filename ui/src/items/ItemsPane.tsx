import { Plus } from "lucide-react";
import { Button, IconButton } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { useStore } from "../controls/store";
import { useFileDrop } from "../core/dropping";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";
import { type ItemsView, open, route, show, viewKey } from "../navigation/route";
import { assistantTabs, isAmong, isLibrary, useListBeside } from "../navigation/sections";
import { SectionTabs } from "../navigation/SectionTabs";
import { ExclusionNote } from "../recall/exclusion";
import { ReminderList } from "../reminders/ReminderList";
import { emptyTrash } from "./actions";
import { builtInActions, creationActions, folderAction, importAction, newAction } from "./creation";
import { useFolders } from "./folders";
import { ItemList } from "./ItemList";
import { ItemMenu } from "./ItemMenu";
import { LibraryFilters } from "./LibraryFilters";
import { usePeriods } from "./periods";
import { libraryKinds, listingOf } from "./views";

export function ItemsPane({ view }: { view: ItemsView }) {
  const { rights, personal } = useWorkspace();
  const [{ opened }, beside] = [useStore(route), useListBeside()];
  const { filter, makes, ...listing } = listingOf(view);
  const { count, headings, error } = usePeriods(filter);
  const folder = useFolders().find(({ folder }) => view.type === "folder" && folder.id === view.value)?.folder;
  const title = folder ? titleOf(folder) : listing.title;
  const [inLibrary, inAssistant] = [isLibrary(view), isAmong(assistantTabs, view)];
  const mayAdd = rights.write && folder?.writable !== false && makes.length > 0;
  const beginnings = [
    ...makes.map(newAction),
    ...makes.flatMap(builtInActions),
    ...(view.type === "all" || makes.includes("table") ? [importAction] : []),
  ];
  const offered = inAssistant
    ? beginnings
    : inLibrary
      ? [...libraryKinds.map(newAction), folderAction, importAction]
      : creationActions(personal);
  const takesFiles = mayAdd && (beside || !opened) && (viewKey(view) === "kind:file" || !!folder);
  useFileDrop(takesFiles && "Drop to add", (paths) => openDialog({ name: "file", paths }));
  return (
    <ListPane label="List" beside={beside}>
      <PaneHeader>
        {inAssistant ? (
          <SectionTabs title="Assistant" tabs={assistantTabs} />
        ) : (
          <PaneTitle>{inLibrary ? "Library" : title}</PaneTitle>
        )}
        {folder && <ItemMenu label="Folder actions" items={[folder]} />}
        {rights.write && view.type === "trash" && !!count && (
          <Button tone="quiet" onClick={() => emptyTrash(personal)}>
            Empty trash
          </Button>
        )}
        {mayAdd && (
          <Menu trigger={<IconButton label="New" icon={Plus} />}>
            <MenuActions actions={offered} />
          </Menu>
        )}
      </PaneHeader>
      {inLibrary && <LibraryFilters view={view} />}
      {folder && <ExclusionNote item={folder} className="shrink-0 border-b px-4 py-2" />}
      <FailureNote error={error} />
      {!!count &&
        (viewKey(view) === "kind:reminder" ? (
          <ReminderList />
        ) : (
          <ItemList
            key={viewKey(view)}
            label={title}
            filter={filter}
            count={count}
            headings={headings}
            opened={opened?.id}
            onOpen={({ id, kind, trashed }, passing) => {
              if (kind === "folder" && !trashed && !passing) show({ type: "folder", value: id });
              else if (beside || !passing) open({ id });
            }}
          />
        ))}
      {count === 0 && (
        <EmptyState icon={listing.icon} title={listing.empty} text={listing.advice}>
          {mayAdd &&
            beginnings.map(({ label, run }) => (
              <Button key={label} onClick={run}>
                {label}
              </Button>
            ))}
        </EmptyState>
      )}
    </ListPane>
  );
}
