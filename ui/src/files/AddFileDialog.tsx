import { useState } from "react";
import type { ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { PathField } from "../core/PathField";
import { closeDialog } from "../navigation/dialogs";
import { currentFolder, showNew } from "../navigation/route";

export function AddFileDialog({ paths = [], replacing }: { paths?: string[]; replacing?: ItemSummary }) {
  const [queue, setQueue] = useState(replacing ? paths.slice(0, 1) : paths);
  const [path = "", ...waiting] = queue;
  const task = useCommand("file.add");

  async function submit() {
    for (const [index, next] of queue.entries()) {
      setQueue(queue.slice(index));
      const saved = await task.run({ path: next.trim(), parent: currentFolder(), replace: replacing?.id });
      if (!saved) return;
      if (!replacing) showNew("file", { id: saved.id });
    }
    closeDialog();
  }

  return (
    <Dialog
      title={replacing ? `Replace “${titleOf(replacing)}”` : "Add a file"}
      description="An encrypted copy is kept in this workspace. You can also drop files on this window."
      onClose={() => task.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        <PathField
          label="File"
          kinds={["file"]}
          autoFocus
          hint={waiting.length > 0 && `And ${waiting.length} more`}
          value={path}
          onChange={(typed) => setQueue([typed, ...waiting])}
        />
        <TaskFeedback task={task} waiting="Encrypting…" />
        <Actions>
          {task.error && waiting.length > 0 && <Button onClick={() => setQueue(waiting)}>Skip this one</Button>}
          <Button type="submit" tone="primary" disabled={task.pending}>
            {replacing ? "Replace" : "Add"}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
