import { CircleAlert } from "lucide-react";
import { ActivityScreen } from "../activity/ActivityScreen";
import { JobsScreen } from "../automation/JobsScreen";
import { ConflictsScreen } from "../conflicts/ConflictsScreen";
import { Boundary } from "../controls/Boundary";
import { EmptyState } from "../controls/Notice";
import { ContentPane } from "../controls/Pane";
import { useStore } from "../controls/store";
import { ItemsPane } from "../items/ItemsPane";
import { OpenedItem } from "../items/OpenedItem";
import { MemoryScreen } from "../memory/MemoryScreen";
import { type Opened, route, viewKey } from "../navigation/route";
import { Elsewhere } from "../search/Elsewhere";
import { SearchPane } from "../search/SearchPane";
import { TemporaryChat } from "../temporary/TemporaryChat";
import { Welcome } from "./Welcome";

function Content({ opened }: { opened: Opened }) {
  const fallback = (
    <EmptyState
      icon={CircleAlert}
      title="This item cannot be shown"
      text="Nothing in it has changed. Open another, or restart Coterie."
    />
  );
  return (
    <Boundary fallback={fallback}>
      {opened.workspace ? <Elsewhere opened={opened} workspace={opened.workspace} /> : <OpenedItem opened={opened} />}
    </Boundary>
  );
}

export function Panes() {
  const { view, opened } = useStore(route);
  if (view.type === "conflicts") return <ConflictsScreen />;
  if (view.type === "activity") return <ActivityScreen />;
  if (view.type === "memory") return <MemoryScreen />;
  if (view.type === "jobs") return <JobsScreen />;
  if (view.type === "temporary") return <TemporaryChat />;
  return (
    <>
      {view.type === "search" ? <SearchPane /> : <ItemsPane key={viewKey(view)} view={view} />}
      <ContentPane label="Content">
        {opened ? (
          <Content key={[opened.workspace, opened.id, opened.message, opened.passage?.start].join()} opened={opened} />
        ) : (
          <Welcome />
        )}
      </ContentPane>
    </>
  );
}
