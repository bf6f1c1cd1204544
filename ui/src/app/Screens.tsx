import { CircleAlert, MousePointerClick } from "lucide-react";
import { useEffect, useLayoutEffect, useRef } from "react";
import { ActivityScreen } from "../activity/ActivityScreen";
import { InboxScreen } from "../activity/InboxScreen";
import { JobsScreen } from "../automation/JobsScreen";
import { ConflictsScreen } from "../conflicts/ConflictsScreen";
import { Boundary } from "../controls/Boundary";
import { EmptyState } from "../controls/Notice";
import { ContentPane } from "../controls/Pane";
import { find } from "../core/finding";
import { ItemsPane } from "../items/ItemsPane";
import { OpenedItem } from "../items/OpenedItem";
import { MemoryScreen } from "../memory/MemoryScreen";
import type { Opened, Route, View } from "../navigation/route";
import { useListBeside } from "../navigation/sections";
import { Elsewhere } from "../search/Elsewhere";
import { SearchPane } from "../search/SearchPane";
import { TemporaryChat } from "../temporary/TemporaryChat";

function Content({ opened }: { opened: Opened }) {
  const { sought } = opened;
  useLayoutEffect(() => {
    find(sought);
    return () => find(null);
  }, [sought]);
  const fallback = (
    <EmptyState
      icon={CircleAlert}
      title="This item cannot be shown"
      text="Nothing in it has changed. Open another, or restart Coterie."
    />
  );
  return (
    <ContentPane label="Content">
      <Boundary fallback={fallback}>
        {opened.workspace ? <Elsewhere opened={opened} workspace={opened.workspace} /> : <OpenedItem opened={opened} />}
      </Boundary>
    </ContentPane>
  );
}

function List({ view }: { view: View }) {
  switch (view.type) {
    case "chat":
      return null;
    case "search":
      return <SearchPane />;
    case "inbox":
      return <InboxScreen />;
    case "conflicts":
      return <ConflictsScreen />;
    case "activity":
      return <ActivityScreen />;
    case "memory":
      return <MemoryScreen />;
    case "jobs":
      return <JobsScreen />;
    case "temporary":
      return <TemporaryChat />;
    default:
      return <ItemsPane view={view} />;
  }
}

/** Every screen but a new chat. A list that gives way to an item stays as it is, for the way back. */
export function Screens({ view, opened: asked }: Route) {
  const beside = useListBeside();
  const opened = view.type === "conflicts" ? null : asked;
  const covered = !!opened && !beside;
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!covered && document.activeElement === document.body)
      list.current?.querySelector<HTMLElement>("[data-home]")?.focus({ preventScroll: true });
  }, [covered]);
  return (
    <>
      <div ref={list} inert={covered} className={covered ? "invisible absolute inset-0 flex" : "contents"}>
        <List view={view} />
      </div>
      {opened && (
        <Content key={[opened.workspace, opened.id, opened.message, opened.passage?.start].join()} opened={opened} />
      )}
      {!opened && beside && (
        <ContentPane label="Content">
          <EmptyState icon={MousePointerClick} title="Nothing is open" text="What you choose on the left shows here." />
        </ContentPane>
      )}
    </>
  );
}
