import { useEffect, useState } from "react";
import type { Command } from "../backend/backend";
import type { Check, Event } from "../backend/commands";
import { onEvent } from "../backend/connection";
import { type Failure, withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { Progress } from "../controls/Progress";
import { openDialog } from "../navigation/dialogs";
import { perform } from "./commands";

export function FailureNote({ error }: { error: Failure | null }) {
  if (!error) return null;
  const remedy = error.code === "damaged" && (
    <Button onClick={() => openDialog({ name: "settings", tab: "health" })}>Check and repair</Button>
  );
  return (
    <Notice tone={error.code === "cancelled" ? "info" : "error"} actions={remedy}>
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
  /** How progress is written, where it is not a count. */
  amount?: (value: number) => string;
};

function TaskProgress({ task: { command }, waiting, amount = (count) => count.toLocaleString() }: TaskProps) {
  const [progress, setProgress] = useState<Extract<Event, { type: "progress" }> | null>(null);
  useEffect(
    () => onEvent((event) => event.type === "progress" && event.task === command && setProgress(event)),
    [command],
  );
  const { step = waiting, done = 0, total = null } = progress ?? {};
  const tally = done > 0 && (total ? `${amount(done)} of ${amount(total)}` : amount(done));
  const cancel = <Button onClick={() => perform("task.cancel", { task: command })}>Cancel</Button>;
  return <Progress step={step} done={done} total={total} tally={tally} action={cancel} />;
}

/** Long work: its progress and a way to cancel while it runs, and its failure afterwards. */
export function TaskFeedback(props: TaskProps) {
  return props.task.pending ? <TaskProgress {...props} /> : <FailureNote error={props.task.error} />;
}

export function CheckResults({ checks }: { checks: Check[] }) {
  return checks.map(({ name, ok, detail }) => (
    <Notice key={name} tone={ok ? "good" : "error"}>
      <span className="font-medium">{name}</span> {detail}
    </Notice>
  ));
}
