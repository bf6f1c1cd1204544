import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { useWorkspace } from "../core/workspace";
import { DatabaseHealth } from "./DatabaseHealth";

export function Health() {
  const { remote, rights, personal } = useWorkspace();
  const repair = useCommand("sync.repair");
  async function confirmRepair() {
    const text =
      "Synced files that this device cannot read are replaced with what it holds, or passed over by everyone, with any changes to access in them. If others use a newer version of Coterie, update first.";
    if (await confirm({ title: "Repair the synced files?", text, accept: "Repair" })) await repair.run({});
  }
  return (
    <>
      <DatabaseHealth />
      {remote && (personal || rights.administer) && (
        <Section
          title="Repair sync"
          description="Reads every synced file again, and replaces the damaged ones."
          action={
            <Button disabled={repair.pending} onClick={confirmRepair}>
              Repair…
            </Button>
          }
        >
          <TaskFeedback task={repair} waiting="Reading the synced files…" />
          {repair.result && (
            <Notice tone="good">
              Done: {counted(repair.result.received, "change")} received, {repair.result.sent.toLocaleString()} sent.
            </Notice>
          )}
        </Section>
      )}
    </>
  );
}
