import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { switchTo } from "../workspaces/switching";
import { useRemoteChoice } from "../workspaces/useRemoteChoice";

export function RequestDialog() {
  const request = useCommand("workspace.request");
  const { fields, onDrive, ready, send } = useRemoteChoice({
    task: request,
    folderHint: "The workspace’s folder, as it was shared with you.",
    anyClient: true,
  });
  async function submit() {
    const requested = await send(request.attempt);
    if (requested) await switchTo(requested.slug);
  }
  return (
    <Dialog
      title="Ask to join"
      description="For when a workspace’s files were shared with you, but you have no link. An admin approves after comparing a short code with you."
      onClose={closeDialog}
    >
      <Form onSubmit={submit}>
        {fields}
        <TaskFeedback
          task={request}
          mends={false}
          waiting={onDrive ? "Pick every file of the workspace in your browser…" : "Asking…"}
        />
        <Actions>
          <Button type="submit" tone="primary" disabled={!ready || request.pending}>
            Send request
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
