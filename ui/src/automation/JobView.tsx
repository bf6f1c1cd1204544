import { Bot } from "lucide-react";
import type { Job } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Folded } from "../controls/Folded";
import { Notice } from "../controls/Notice";
import { Badge } from "../controls/Row";
import { capitalised, Time } from "../controls/wording";
import { ItemChip } from "../core/ItemChip";
import { kindOf, titleOf } from "../core/kinds";
import { Markdown } from "../markdown/Markdown";
import { describeUsage } from "../models/usage";

const tones = { low: "info", medium: "warn", high: "error" } as const;

function nameOf({ ran }: Job): string {
  return ran ? titleOf(ran) : "A deleted agent";
}

export function AlertNote({ job }: { job: Job }) {
  if (!job.alert) return null;
  const { severity, rating, message } = job.alert;
  return (
    <Notice tone={tones[severity]}>
      <p>
        <bdi className="font-medium">{nameOf(job)}</bdi>{" "}
        <span className="caption">
          · {capitalised(severity)} severity, rated {rating}
        </span>
      </p>
      <p dir="auto">{message}</p>
    </Notice>
  );
}

export function JobStatus({ job: { status } }: { job: Job }) {
  return <Badge warn={status !== "done" && status !== "running"}>{capitalised(status)}</Badge>;
}

/** Why a run failed, and what was adapted or left out for it. */
export function JobRemarks({ job: { error, notices } }: { job: Job }) {
  return (
    <>
      {error && <Notice tone="warn">{withoutCommands(error)}</Notice>}
      {notices.map((notice, index) => (
        <Notice key={index}>{withoutCommands(notice)}</Notice>
      ))}
    </>
  );
}

export function JobView({ job }: { job: Job }) {
  const { ran, on, by, at, output, usage, alert } = job;
  const Icon = ran ? kindOf(ran.kind).icon : Bot;
  return (
    <div className="grid grid-cols-1 gap-1.5 border-b py-3">
      <div className="flex items-center gap-2">
        <Icon className="text-soft" />
        <bdi className="truncate font-medium">{nameOf(job)}</bdi>
        <JobStatus job={job} />
        <span className="caption ml-auto">
          <Time at={at} exact />
        </span>
      </div>
      <div className="grid grid-cols-1 gap-1.5 pl-6">
        <div className="caption flex flex-wrap items-center gap-2">
          {on.id !== ran?.id && <ItemChip item={on} />}
          <span>
            Run by <bdi>{by}</bdi>
            {usage && ` · ${describeUsage(usage)}`}
          </span>
        </div>
        <JobRemarks job={job} />
        <AlertNote job={job} />
        {output && !alert && (
          <Folded label="Output">
            <Markdown breaks text={output} />
          </Folded>
        )}
      </div>
    </div>
  );
}
