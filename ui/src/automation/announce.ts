import { useEffect, useRef } from "react";
import type { Job, Routine } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Store } from "../controls/store";
import { toast } from "../controls/toasts";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { reveal, show } from "../navigation/route";

/** The routine whose last output is to be brought into view. */
export const soughtOutput = new Store<string | undefined>(undefined);

/** Says how an agent's run that the person started has ended. Null is one that never began. */
export function announce(job: Job | null): void {
  if (job?.error) toast({ text: withoutCommands(job.error), problem: true });
  else if (job)
    toast({ text: "The run has finished.", action: { label: "Show runs", run: () => show({ type: "jobs" }) } });
}

function announceRoutine(routine: Routine): void {
  const { id, last_run } = routine;
  const done = last_run?.status === "done";
  function run() {
    soughtOutput.set(id);
    reveal({ id, kind: "routine" });
  }
  const text = `“${titleOf(routine)}” ${done ? "has run" : "did not finish"}.`;
  toast({ text, about: id, problem: !done, action: { label: done ? "Show output" : "Show why", run } });
}

/** Tells of each run of a routine that ends while the window is open, whoever or whatever started it. */
export function useRoutineToasts(enabled: boolean): void {
  const routines = useData("routine.list", {}, { enabled }).data;
  const told = useRef<Set<string | undefined>>(null);
  useEffect(() => {
    if (!routines) return;
    const ended = routines.filter(({ last_run }) => last_run && last_run.status !== "running");
    const known = (told.current ??= new Set(ended.map(({ last_run }) => last_run?.id)));
    for (const routine of ended.filter(({ last_run }) => !known.has(last_run?.id))) {
      known.add(routine.last_run?.id);
      announceRoutine(routine);
    }
  }, [routines]);
}
