import { useEffect, useRef } from "react";
import type { Job } from "../backend/commands";
import { CopyButton } from "../controls/Copy";
import { useStore } from "../controls/store";
import { Time } from "../controls/wording";
import { Markdown } from "../markdown/Markdown";
import { soughtOutput } from "./announce";
import { JobRemarks, JobStatus } from "./JobView";

/** What a routine's latest run came to. */
export function LastOutput({ routine, job }: { routine: string; job: Job }) {
  const section = useRef<HTMLElement>(null);
  const sought = useStore(soughtOutput) === routine;
  useEffect(() => {
    if (!sought) return;
    section.current?.scrollIntoView({ block: "nearest" });
    soughtOutput.set(undefined);
  }, [sought]);
  return (
    <section ref={section} aria-label="Last output" className="mb-4 scroll-my-4 rounded-xl border">
      <div className="flex h-10 items-center gap-2 border-b pr-1.5 pl-4">
        <h3 className="font-semibold">Last output</h3>
        {job.status !== "done" && <JobStatus job={job} />}
        <span className="caption mr-auto truncate">
          <Time at={job.at} exact />
        </span>
        {job.output && <CopyButton compact label="Copy the output" text={job.output} />}
      </div>
      <div tabIndex={0} className="grid max-h-[45vh] grid-cols-1 gap-2 overflow-y-auto px-4 py-3 -outline-offset-2">
        <JobRemarks job={job} />
        {job.output ? (
          <Markdown text={job.output} />
        ) : (
          !job.error && <p className="text-soft">{job.status === "running" ? "Nothing yet." : "It wrote nothing."}</p>
        )}
      </div>
    </section>
  );
}
