import { useEffect, useState } from "react";
import type { Command } from "../backend/backend";
import type { Check, Event } from "../backend/commands";
import { onEvent } from "../backend/connection";
import { type Failure, withoutCommands } from "../backend/failure";
import { Button, Spinner } from "../controls/Button";
import { Notice } from "../controls/Notice";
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

function Progress({ command, waiting }: { command: Command; waiting: string }) {
  const [progress, setProgress] = useState<Extract<Event, { type: "progress" }> | null>(null);
  useEffect(
    () => onEvent((event) => event.type === "progress" && event.task === command && setProgress(event)),
    [command],
  );
  const { step = waiting, done = 0, total = null } = progress ?? {};
  return (
    <div role="status" className="flex items-center gap-3 rounded-lg bg-hover py-2 pr-2 pl-3">
      <Spinner />
      <div className="min-w-0 flex-1">
        <p className="flex justify-between gap-2">
          {step}
          {done > 0 && (
            <span className="shrink-0 text-soft tabular-nums">
              {done.toLocaleString()}
              {total ? ` of ${total.toLocaleString()}` : ""}
            </span>
          )}
        </p>
        {!!total && (
          <div
            role="progressbar"
            aria-label={step}
            aria-valuenow={done}
            aria-valuemax={total}
            className="mt-1 h-1 overflow-hidden rounded-full bg-chosen"
          >
            <div className="h-full bg-accent transition-[width]" style={{ width: `${(100 * done) / total}%` }} />
          </div>
        )}
      </div>
      <Button onClick={() => perform("task.cancel", { task: command })}>Cancel</Button>
    </div>
  );
}

type TaskProps = { task: { command: Command; pending: boolean; error: Failure | null }; waiting: string };

/** Long work: its progress and a way to cancel while it runs, and its failure afterwards. */
export function TaskFeedback({ task, waiting }: TaskProps) {
  return task.pending ? <Progress command={task.command} waiting={waiting} /> : <FailureNote error={task.error} />;
}

export function CheckResults({ checks }: { checks: Check[] }) {
  return checks.map(({ name, ok, detail }) => (
    <Notice key={name} tone={ok ? "good" : "error"}>
      <span className="font-medium">{name}</span> {detail}
    </Notice>
  ));
}
