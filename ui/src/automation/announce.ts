import type { Job } from "../backend/commands";
import { toast } from "../controls/toasts";
import { show } from "../navigation/route";

/** Says how a run that the person started has ended. Null is one that never began. */
export function announce(job: Job | null): void {
  if (job?.error) toast({ text: job.error, problem: true });
  else if (job)
    toast({ text: "The run has finished.", action: { label: "Show jobs", run: () => show({ type: "jobs" }) } });
}
