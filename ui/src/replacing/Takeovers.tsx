import { CircleCheck, Hourglass } from "lucide-react";
import type { Takeover } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Badge } from "../controls/Row";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { openDialog } from "../navigation/dialogs";
import { SafetyCode } from "../workspaces/Standing";
import { useStopped } from "./replacement";

export function CodeToTell({ code }: { code: string }) {
  return (
    <div
      role="group"
      aria-label="Safety code"
      className="flex items-center gap-3 rounded-lg border bg-panel py-1.5 pr-1.5 pl-3 text-lg"
    >
      <SafetyCode code={code} />
      <CopyButton compact label="Copy the safety code" text={code} />
    </div>
  );
}

function Entry({ takeover: { slug, name, status, waiting_for, safety_code, detail } }: { takeover: Takeover }) {
  const sync = useCommand("sync.now", { workspace: slug, quiet: true });
  const resume = useCommand("account.replace", { quiet: true });
  const [done, stopped] = [status === "done", useStopped()];
  // Where it waits for a sync, its detail already says why that failed.
  const failures = { you: resume.error, approval: sync.error, sync: null };

  async function askAgain() {
    const resumed = await resume.run({ resume: true });
    if (resumed) openDialog({ name: "replacement", warnings: resumed.warnings });
  }

  return (
    <li className="flex items-start gap-2.5">
      {done ? <CircleCheck className="mt-0.5 text-accent" /> : <Hourglass className="mt-0.5 text-warn" />}
      <div className="grid min-w-0 flex-1 grid-cols-1">
        <p className="flex items-center gap-2">
          <bdi className="truncate font-medium">{name}</bdi>
          <Badge warn={!done}>{done ? "Done" : "Waiting"}</Badge>
        </p>
        <p className="wrap-anywhere text-soft">{withoutCommands(detail)}</p>
        {done && safety_code && (
          <p className="text-soft">
            If an admin asks, your safety code is <SafetyCode code={safety_code} />
          </p>
        )}
        <div className="mt-2 grid justify-items-start gap-2 empty:hidden">
          {waiting_for === "approval" && safety_code && <CodeToTell code={safety_code} />}
          {waiting_for && <FailureNote error={failures[waiting_for]} mends={false} />}
        </div>
      </div>
      {!done && !stopped && (
        <Button busy={sync.pending || resume.pending} onClick={waiting_for === "you" ? askAgain : () => sync.run({})}>
          {waiting_for === "approval" ? "Check again" : "Try again"}
        </Button>
      )}
    </li>
  );
}

export function Takeovers({ takeovers }: { takeovers: Takeover[] }) {
  return (
    <ul aria-label="Workspaces" aria-live="polite" className="grid grid-cols-1 gap-3">
      {takeovers.map((takeover) => (
        <Entry key={takeover.slug} takeover={takeover} />
      ))}
    </ul>
  );
}
