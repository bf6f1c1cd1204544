import { useState } from "react";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { counted, listed } from "../controls/wording";
import { optional, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { PathField } from "../core/PathField";
import { useData } from "../core/queries";
import { useMembers, useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { currentFolder } from "../navigation/route";
import { RecallOffer } from "../recall/RecallOffer";
import { EncodingField } from "./EncodingField";
import { Report } from "./Report";

const sources = [
  ["Chats", "ChatGPT, Claude, Gemini, DeepSeek, Open WebUI, LibreChat, Chatbox, Cherry Studio, Jan"],
  ["Notes", "Obsidian, Notion, Joplin, Markdown, Coterie’s own exports"],
  ["Files", "PDF, Word, Excel, PowerPoint, EPUB, HTML, CSV tables and others"],
];

function Sources() {
  return (
    <dl className="caption grid grid-cols-1 gap-1.5 rounded-lg border bg-panel px-3 py-2.5">
      {sources.map(([kind, names]) => (
        <div key={kind} className="flex">
          <dt className="w-14 shrink-0 font-medium text-ink">{kind}</dt>
          <dd>{names}</dd>
        </div>
      ))}
    </dl>
  );
}

function Readers() {
  const { name, members } = useWorkspace();
  const others = useMembers()
    .filter(({ me }) => !me)
    .map((member) => member.name);
  const named = others.length > 5 ? [...others.slice(0, 4), counted(members - 5, "other")] : others;
  return (
    <Notice tone="warn">
      Everyone in “<bdi>{name}</bdi>” will see all that you import:{" "}
      {listed(["you", ...named, "anyone who joins later"])}.
    </Notice>
  );
}

/** Whether there are more conversations than when the dialog opened. */
function useGainedConversations(): boolean {
  const { data, isFetching } = useData("item.count", { kind: "conversation" });
  const [before, setBefore] = useState<number>();
  if (before === undefined && data && !isFetching) setBefore(data.count);
  return before !== undefined && !!data && data.count > before;
}

/** Several dropped paths are taken one after another, each with its own report. */
export function ImportDialog({ paths = [] }: { paths?: string[] }) {
  const { personal } = useWorkspace();
  const [queue, setQueue] = useState(paths);
  const [path = "", ...waiting] = queue;
  const task = useCommand("import", { quiet: true });
  const [previous, setPrevious] = useState("");
  // Asked for only when something is imported again.
  const [encoding, setEncoding] = useState<string>();
  const gainedConversations = useGainedConversations();
  const finished = task.result !== undefined && queue.length === 0;

  async function submit() {
    if (!(await task.run({ path: path.trim(), parent: currentFolder(), encoding: optional(encoding ?? "") }))) return;
    setPrevious(path);
    setEncoding(undefined);
    setQueue(waiting);
  }
  function offerAgain() {
    setEncoding("");
    setQueue([previous, ...queue]);
  }

  return (
    <Dialog
      title="Import"
      description="An export, a folder or a file. You can also drop one on the window."
      onClose={() => task.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        {encoding === undefined && (task.result ? <Report report={task.result} /> : <Sources />)}
        {task.result && gainedConversations && <RecallOffer after="import" />}
        {!finished && (
          <>
            <PathField
              label="File or folder"
              kinds={["file", "folder"]}
              autoFocus
              hint={waiting.length > 0 && `${waiting.length} more after this one`}
              value={path}
              onChange={(typed) => setQueue([typed, ...waiting])}
            />
            {encoding !== undefined && <EncodingField value={encoding} onChange={setEncoding} />}
            {!personal && <Readers />}
          </>
        )}
        <TaskFeedback task={task} waiting="Reading…" />
        <Actions>
          {task.error && waiting.length > 0 && <Button onClick={() => setQueue(waiting)}>Skip this one</Button>}
          {!!task.result?.warnings.length && encoding === undefined && (
            <Button tone="quiet" onClick={offerAgain}>
              Import again…
            </Button>
          )}
          {finished ? (
            <Button key="done" tone="primary" autoFocus onClick={closeDialog}>
              Done
            </Button>
          ) : (
            <Button type="submit" tone="primary" disabled={task.pending}>
              Import
            </Button>
          )}
        </Actions>
      </Form>
    </Dialog>
  );
}
