import { useState } from "react";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { TextField } from "../controls/Field";
import { Actions, FieldRow, Form } from "../controls/Form";
import { optional, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { enterBy } from "./switching";
import { useRemoteChoice } from "./useRemoteChoice";

export function CreateDialog() {
  const [name, setName] = useState("");
  const [slug, setSlug] = useState("");
  const [description, setDescription] = useState("");
  const [emails, setEmails] = useState("");
  const create = useCommand("workspace.create");
  const { fields, onDrive, ready, send } = useRemoteChoice({
    task: create,
    folderHint: "A synced folder, such as your Dropbox.",
    subfolder: `Coterie ${name.trim()}`.trim(),
    offerParent: true,
  });

  const submit = () =>
    enterBy(() =>
      send((remote) =>
        create.attempt({
          ...remote,
          name: name.trim(),
          slug: optional(slug),
          description: optional(description),
          emails: onDrive ? emails.split(/[\s,;]+/).filter(Boolean) : undefined,
        }),
      ),
    );

  return (
    <Dialog
      title="New shared workspace"
      description="Everything is encrypted before it leaves this device."
      onClose={() => create.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        <FieldRow>
          <TextField label="Name" required autoFocus placeholder="Research team" value={name} onChange={setName} />
          <TextField
            label="Short name (optional)"
            placeholder="research-team"
            title="For the command line: 3 to 48 lower-case letters, digits and hyphens"
            value={slug}
            onChange={setSlug}
          />
        </FieldRow>
        <TextField label="Description (optional)" value={description} onChange={setDescription} />
        {fields}
        {onDrive && ready && (
          <TextField
            label="Share the Drive folder with (optional)"
            placeholder="Google addresses, with commas between"
            value={emails}
            onChange={setEmails}
          />
        )}
        <TaskFeedback task={create} waiting="Creating the workspace…" mends={false} />
        <Actions>
          <Button type="submit" tone="primary" disabled={!ready || create.pending}>
            Create workspace
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
