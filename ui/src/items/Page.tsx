import { lazy, Suspense, use } from "react";
import { AgentSettings } from "../automation/AgentSettings";
import { RecentRuns } from "../automation/parts";
import { RoutineSettings } from "../automation/RoutineSettings";
import type { Item } from "../backend/commands";
import { Button } from "../controls/Button";
import { useStore } from "../controls/store";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { MarksIn } from "../core/Marks";
import { SoughtPassage } from "../core/passage";
import type { Draft } from "../drafts/draft";
import { FileView } from "../files/FileView";
import { finderOf, headingOf, targetOf } from "../markdown/addresses";
import { Markdown } from "../markdown/Markdown";
import { OneFact } from "../memory/FactView";
import { reveal } from "../navigation/route";
import { ExclusionNote } from "../recall/exclusion";
import { ReminderSettings } from "../reminders/ReminderSettings";
import { useNoteLinks } from "./useReading";

const Editor = lazy(() => import("../editor/Editor"));

type PageProps = { item: Item; draft: Draft; writable: boolean; editing: boolean };

function Reading({ item, draft }: { item: Item; draft: Draft }) {
  const { body } = useStore(draft.state);
  return (
    <div className="pb-16">
      <MarksIn text={body}>
        <Markdown text={body} passage={use(SoughtPassage)} links={useNoteLinks(item)} />
      </MarksIn>
    </div>
  );
}

/** The link may just have been typed, so the note is saved and read again first. */
async function follow({ id, parent, access }: Item, draft: Draft, address: string): Promise<void> {
  await draft.flush();
  const links = await perform("item.links", { id });
  const [found, title] = [links && finderOf(links)(address), targetOf(address)];
  if (found) return reveal(found.item, { sought: headingOf(address) });
  async function write() {
    // Its title comes from this note, and must have no more readers.
    const folder = access === "private" || access === "restricted" ? "private" : (parent ?? undefined);
    const saved = await perform("item.add", { kind: "document", title, parent: folder });
    if (saved) reveal({ id: saved.id, kind: "document" }, { fresh: true });
  }
  if (links && title)
    toast({ text: `Nothing is called “${title}” yet.`, action: { label: "Create note", run: write } });
}

/** What is under the heading, for the kinds that scroll with it as one page. */
export function Page({ item, draft, writable, editing }: PageProps) {
  const { id, kind } = item;
  const links = useNoteLinks(item);
  const text = (hint: string, short = true) =>
    editing ? (
      <Suspense>
        <Editor
          draft={draft}
          hint={hint}
          short={short}
          links={links}
          onFollow={(address) => follow(item, draft, address)}
        />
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
