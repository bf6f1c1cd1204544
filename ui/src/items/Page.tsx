import { lazy, Suspense, use } from "react";
import { AgentSettings } from "../automation/AgentSettings";
import { RecentRuns } from "../automation/parts";
import { RoutineSettings } from "../automation/RoutineSettings";
import type { Item } from "../backend/commands";
import { Button } from "../controls/Button";
import { useStore } from "../controls/store";
import { SoughtPassage } from "../core/passage";
import type { Draft } from "../drafts/draft";
import { FileView } from "../files/FileView";
import { Markdown } from "../markdown/Markdown";
import { OneFact } from "../memory/FactView";
import { reveal } from "../navigation/route";
import { ExclusionNote } from "../recall/exclusion";
import { ReminderSettings } from "../reminders/ReminderSettings";
import { useNoteLinks } from "./useReading";

const Editor = lazy(() => import("../editor/Editor"));

type PageProps = { item: Item; draft: Draft; writable: boolean; editing: boolean };

function Reading({ item, draft }: { item: Item; draft: Draft }) {
  return (
    <div className="pb-16">
      <Markdown text={useStore(draft.state).body} passage={use(SoughtPassage)} links={useNoteLinks(item)} />
    </div>
  );
}

/** What is under the heading, for the kinds that scroll with it as one page. */
export function Page({ item, draft, writable, editing }: PageProps) {
  const { id, kind } = item;
  const text = (hint: string, short = true) =>
    editing ? (
      <Suspense>
        <Editor draft={draft} hint={hint} short={short} />
      </Suspense>
    ) : (
      <Reading item={item} draft={draft} />
    );
  switch (kind) {
    case "folder":
      return !item.trashed && <Button onClick={() => reveal(item)}>Open folder</Button>;
    case "file":
      return <FileView item={item} writable={writable} />;
    case "fact":
      return (
        <>
          <OneFact id={id} />
          <ExclusionNote item={item} className="pt-3" />
        </>
      );
    case "reminder":
      return (
        <>
          <ReminderSettings id={id} writable={writable} />
          {text("Notes…")}
        </>
      );
    case "agent":
      return (
        <>
          <AgentSettings id={id} writable={writable} />
          {text("Tell it what to watch for, or what to write down…")}
          <RecentRuns id={id} />
        </>
      );
    case "routine":
      return (
        <>
          <RoutineSettings id={id} writable={writable} />
          {text("Write each step as a prompt, with a line of --- between steps…")}
          <RecentRuns id={id} />
        </>
      );
    default:
      return text("Write in Markdown…", false);
  }
}
