import { useEffect, useState } from "react";
import type { Command } from "../backend/backend";
import type { Check, Event } from "../backend/commands";
import { onEvent } from "../backend/connection";
import { type Failure, withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { CopyField } from "../controls/Copy";
import { InView } from "../controls/InView";
import { Notice } from "../controls/Notice";
import { Progress } from "../controls/Progress";
import { openDialog } from "../navigation/dialogs";
import { perform } from "./commands";
import { concernsServer, RemedyButton } from "./Remedy";

/**
 * With `mends` it offers the failure's remedy, which the form that made the mistake has no need of. One that concerns
 * the workspace's server is offered unless `mends` is false.
 */
export function FailureNote({ error, mends }: { error: Failure | null; mends?: boolean }) {
  if (!error) return null;
  if (error.reply) {
    return (
      <>
        <Notice tone="error">{error.message.replace(`: ${error.reply}`, ".")}</Notice>
        <CopyField label="Reply for an admin" value={error.reply} />
      </>
    );
  }
  const remedy = error.code === "damaged" && (
    <Button onClick={() => openDialog({ name: "settings", part: "health" })}>Check and repair</Button>
  );
  return (
    <Notice
      tone={error.code === "cancelled" ? "info" : "error"}
      actions={remedy || ((mends ?? concernsServer(error.remedy)) && <RemedyButton remedy={error.remedy} />)}
    >
      {error.message}
    </Notice>
  );
}

export function Warnings({ warnings = [] }: { warnings?: string[] }) {
  return warnings.map((warning, index) => (
    <Notice key={index} tone="warn">
      {withoutCommands(warning)}
    </Notice>
  ));
}

type TaskProps = {
  task: { command: Command; pending: boolean; error: Failure | null };
  waiting: string;
  mends?: boolean;
  /** How progress is written, where it is not a count. */
  amount?: (value: number) => string;
};

type Told<Type> = Extract<Event, { type: Type }>;

/** Google's error pages never call back, so all that can be said is what usually keeps a person there. */
function BrowserHelp({ url, causes }: Told<"browser">) {
  return (
    <div className="grid grid-cols-1 gap-3 rounded-xl border p-3">
      <CopyField label="Address of the page" value={url} />
      <ul className="grid list-disc gap-1 pl-5 text-soft">
        {causes.map((cause) => (
          <li key={cause}>{withoutCommands(cause)}</li>
        ))}
      </ul>
    </div>
  );
}

function TaskProgress({ task: { command }, waiting, amount = (count) => count.toLocaleString() }: TaskProps) {
  const [progress, setProgress] = useState<Told<"progress"> | null>(null);
  const [browser, setBrowser] = useState<Told<"browser"> | null>(null);
  const [notice, setNotice] = useState("");
  useEffect(
    () =>
      onEvent((event) => {
        if (!("task" in event) || event.task !== command) return;
        if (event.type === "progress") setProgress(event);
        if (event.type === "notice") setNotice(event.text);
        setBrowser(event.type === "browser" ? event : null);
      }),
    [command],
  );
  const { step = waiting, done = 0, total = null } = progress ?? {};
  const tally = done > 0 && (total ? `${amount(done)} of ${amount(total)}` : amount(done));
  const cancel = <Button onClick={() => perform("task.cancel", { task: command })}>Cancel</Button>;
  return (
    <>
      {notice && (
        <InView key={notice}>
          <Notice>{withoutCommands(notice)}</Notice>
        </InView>
      )}
      <Progress step={step} done={done} total={total} tally={tally} action={cancel} />
      {browser && (
        <InView>
          <BrowserHelp {...browser} />
        </InView>
      )}
    </>
  );
}

/** Long work: its progress and a way to cancel while it runs, and its failure afterwards. */
export function TaskFeedback(props: TaskProps) {
  return props.task.pending ? (
    <TaskProgress {...props} />
  ) : (
    <FailureNote error={props.task.error} mends={props.mends} />
  );
}

export function CheckResults({ checks }: { checks: Check[] }) {
  return checks.map(({ name, ok, detail }) => (
    <Notice key={name} tone={ok ? "good" : "error"}>
      <span className="font-medium">{name}</span> {detail}
    </Notice>
  ));
}
