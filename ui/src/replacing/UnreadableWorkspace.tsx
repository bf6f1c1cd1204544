import { Hourglass } from "lucide-react";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { useWorkspace } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";
import { ClosedWorkspace } from "../workspaces/Standing";
import { useWaitingHere } from "./replacement";
import { CodeToTell } from "./Takeovers";

/** Someone who waits for their own place back is neither a newcomer nor out, and is not offered to drop their copy. */
export function UnreadableWorkspace() {
  const [{ status }, waiting] = [useWorkspace(), useWaitingHere()];
  if (waiting === undefined) return null;
  if (!waiting || !["requested", "removed"].includes(status)) return <ClosedWorkspace />;
  return (
    <EmptyState icon={Hourglass} title="Waiting to get your place back" text={withoutCommands(waiting.detail)}>
      <div className="grid justify-items-center gap-4">
        {waiting.waiting_for === "approval" && waiting.safety_code && <CodeToTell code={waiting.safety_code} />}
        <Button onClick={() => openDialog({ name: "replacement" })}>See progress</Button>
      </div>
    </EmptyState>
  );
}
