import { useState } from "react";
import type { ImportReport } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { counted, listed } from "../controls/wording";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { PathField } from "../core/PathField";
import { useData } from "../core/queries";
import { useMembers, useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { currentFolder } from "../navigation/route";
import { RecallOffer } from "../recall/RecallOffer";

const tallies = [
  ["imported", "Imported"],
  ["updated", "Updated"],
  ["unchanged", "Unchanged"],
  ["empty", "Empty"],
  ["failed", "Failed"],
] as const;
const mostFailuresShown = 100;

function Report({ report }: { report: ImportReport }) {
  return (
    <>
      <Notice tone={report.cancelled || report.failed > 0 ? "warn" : "good"}>
        {report.cancelled
          ? "Import stopped. What came in so far is kept, and importing again adds the rest."
          : "Import finished."}
      </Notice>
      <dl className="grid grid-cols-5 divide-x rounded-lg border py-2 text-center">
        {tallies.map(([key, label]) => (
          <div key={key}>
            <dt className="caption">{label}</dt>
            <dd className="text-lg font-semibold tabular-nums">{report[key].toLocaleString()}</dd>
          </div>
        ))}
      </dl>
      {report.failures.length > 0 && (
        <ul aria-label="Entries that failed" tabIndex={0} className="caption max-h-28 overflow-y-auto wrap-anywhere">
          {report.failures.slice(0, mostFailuresShown).map(({ entry, reason }, index) => (
            <li key={index}>
              <bdi className="font-medium text-ink">{entry}</bdi>: {reason}
            </li>
          ))}
        </ul>
      )}
    </>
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
  const task = useCommand("import");
  const gainedConversations = useGainedConversations();
  const finished = task.result !== undefined && queue.length === 0;

  async function submit() {
    if (await task.run({ path: path.trim(), parent: currentFolder() })) setQueue(waiting);
  }

  return (
    <Dialog
      title="Import"
      description="An export from ChatGPT, Claude, Open WebUI, LibreChat or Coterie, a CSV table, or Markdown files. You can also drop one on the window."
      onClose={() => task.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        {task.result && <Report report={task.result} />}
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
            {!personal && <Readers />}
          </>
        )}
        <TaskFeedback task={task} waiting="Reading…" />
        <Actions>
          {task.error && waiting.length > 0 && <Button onClick={() => setQueue(waiting)}>Skip this one</Button>}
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
