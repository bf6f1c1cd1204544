import { useState } from "react";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { PathField } from "../core/PathField";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";

export function LocateDialog() {
  const { remote } = useWorkspace();
  const [folder, setFolder] = useState("");
  const connect = useCommand("workspace.connect");
  return (
    <Dialog
      title="Locate the folder"
      description={`It was at ${remote?.place}. Say where it is now, or choose the folder that holds it.`}
      onClose={closeDialog}
    >
      <Form onSubmit={async () => (await connect.run({ folder: folder.trim(), locate: true })) && closeDialog()}>
        <PathField label="Folder" autoFocus value={folder} onChange={setFolder} />
        <TaskFeedback task={connect} waiting="Looking…" />
        <Actions>
          <Button type="submit" tone="primary" disabled={connect.pending}>
            Use this folder
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
