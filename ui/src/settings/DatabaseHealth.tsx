import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";

/** It reads nothing from the workspace by itself, so it also works for one that does not open. */
export function DatabaseHealth() {
  const verify = useCommand("verify");
  const repair = useCommand("repair");
  const { ok, digest = "", problems = [], notes = [] } = verify.result ?? {};
  async function rebuild() {
    const text =
      "The present database is set aside, not deleted. Work that was not sent yet is saved to your personal workspace, as far as it can be read.";
    if ((await confirm({ title: "Rebuild this device’s copy?", text, accept: "Rebuild" })) && (await repair.run({})))
      await verify.run({});
  }
  return (
    <>
      <Section
        title="Check this workspace"
        description="Checks its database on this device, and who made every change in it."
        action={
          <Button busy={verify.pending} onClick={() => verify.run({})}>
            Run check
          </Button>
        }
      >
        <FailureNote error={verify.error} />
        {ok && (
          <Notice tone="good">
            Everything is in order.
            <p className="caption">
              Devices with the same content show the same code: <span className="font-mono">{digest.slice(0, 16)}</span>
            </p>
          </Notice>
        )}
        {[...problems, ...notes].map((finding, index) => (
          <Notice key={index} tone={index < problems.length ? "error" : "info"}>
            {withoutCommands(finding)}
          </Notice>
        ))}
      </Section>
      <Section
        title="Rebuild"
        description="For a damaged database: makes a new one from the synced files. Without those, restore a backup afterwards."
        action={
          <Button disabled={repair.pending} onClick={rebuild}>
            Rebuild…
          </Button>
        }
      >
        <TaskFeedback task={repair} waiting="Rebuilding…" />
        {repair.result && (
          <Notice tone="good">
            Rebuilt, with {counted(repair.result.saved, "unsent item")} saved. The old database is in{" "}
            {repair.result.set_aside}.
          </Notice>
        )}
      </Section>
    </>
  );
}
