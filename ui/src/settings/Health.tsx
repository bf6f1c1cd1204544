import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { useWorkspace } from "../core/workspace";

export function Health() {
  const { name, remote, rights, personal } = useWorkspace();
  const verify = useCommand("verify");
  const repair = useCommand("sync.repair");
  async function confirmRepair() {
    const text =
      "Synced files that this device cannot read are replaced with what it holds. If others use a newer version of Coterie, update first.";
    if (await confirm({ title: "Repair the synced files?", text, accept: "Repair" })) await repair.run({});
  }
  return (
    <>
      <Section
        title="Check this workspace"
        description={`Checks the database of “${name}” on this device, and who made every change in it.`}
        action={
          <Button busy={verify.pending} onClick={() => verify.run({})}>
            Run check
          </Button>
        }
      >
        <FailureNote error={verify.error} />
        {verify.result?.ok && (
          <Notice tone="good">
            Everything is in order.
            <p className="caption">
              Devices with the same content show the same code:{" "}
              <span className="font-mono">{verify.result.digest.slice(0, 16)}</span>
            </p>
          </Notice>
        )}
        {verify.result?.problems.map((problem, index) => (
          <Notice key={index} tone="error">
            {problem}
          </Notice>
        ))}
      </Section>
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
