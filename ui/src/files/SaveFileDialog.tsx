import { useState } from "react";
import type { WhichFile } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { toast } from "../controls/toasts";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { DestinationField } from "../core/PathField";
import { closeDialog } from "../navigation/dialogs";

export function SaveFileDialog({ file, title }: { file: WhichFile; title: string }) {
  const [path, setPath] = useState("");
  const task = useCommand("file.save");
  async function submit() {
    const saved = await task.run({ ...file, path: path.trim() });
    if (!saved) return;
    closeDialog();
    toast({ text: `Saved to ${saved.path}.` });
  }
  return (
    <Dialog
      title={`Save a copy of “${title}”`}
      description="The copy is not encrypted."
      onClose={() => task.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        <DestinationField label="Save as" autoFocus suggested={title} value={path} onChange={setPath} />
        <TaskFeedback task={task} waiting="Saving…" />
        <Actions>
          <Button type="submit" tone="primary" disabled={task.pending}>
            Save
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
