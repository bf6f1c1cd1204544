import { useState } from "react";
import { Button } from "../controls/Button";
import { Actions, Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { dayFromToday } from "../controls/wording";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { DestinationField, PathField } from "../core/PathField";
import { useWorkspace } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";

function CreateBackup() {
  const { name, slug } = useWorkspace();
  const [path, setPath] = useState("");
  const task = useCommand("backup.create");
  return (
    <Section
      title="Back up"
      description={`One encrypted file with all of “${name}”. It opens only with your recovery phrase.`}
    >
      <Form onSubmit={() => task.run({ path: path.trim() })}>
        <DestinationField
          label="Save the backup as"
          suggested={`${slug}-${dayFromToday(0)}.coterie`}
          value={path}
          onChange={setPath}
        />
        <TaskFeedback task={task} waiting="Backing up…" />
        {task.result && <Notice tone="good">The backup is saved as {task.result.path}.</Notice>}
        <Actions>
          <Button type="submit" disabled={task.pending}>
            Back up
          </Button>
        </Actions>
      </Form>
    </Section>
  );
}

function RestoreBackup() {
  const [path, setPath] = useState("");
  const task = useCommand("backup.restore");
  return (
    <Section title="Restore" description="A backup is merged into its workspace. Nothing newer is lost.">
      <Form onSubmit={() => task.run({ path: path.trim() })}>
        <PathField label="Backup file" kinds={["file"]} value={path} onChange={setPath} />
        <TaskFeedback task={task} waiting="Restoring…" />
        {task.result && (
          <Notice tone="good">
            Restored “<bdi>{task.result.name}</bdi>”, with {counted(task.result.received, "change")} that this device
            did not have.
          </Notice>
        )}
        <Actions>
          <Button type="submit" disabled={task.pending}>
            Restore
          </Button>
        </Actions>
      </Form>
    </Section>
  );
}

export function Backups() {
  return (
    <>
      <Section
        title="Export"
        description="Everything in this workspace, as Markdown or JSON."
        action={<Button onClick={() => openDialog({ name: "export" })}>Export…</Button>}
      />
      <CreateBackup />
      <RestoreBackup />
    </>
  );
}
