import { Button } from "../controls/Button";
import { CopyField } from "../controls/Copy";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { useRemoteChoice } from "./useRemoteChoice";

type ConnectFormProps = { label: string; folderHint: string; onConnected?: () => void };

/** Gives the loaded workspace a place to sync through. */
export function ConnectForm({ label, folderHint, onConnected }: ConnectFormProps) {
  const { personal, name } = useWorkspace();
  const connect = useCommand("workspace.connect");
  const { fields, ready, send } = useRemoteChoice({
    task: connect,
    folderHint,
    offerParent: !personal,
    subfolder: personal ? "Coterie" : `Coterie ${name}`,
  });
  const { result } = connect;
  return (
    <Form onSubmit={async () => (await send(connect.attempt)) && onConnected?.()}>
      {fields}
      <TaskFeedback task={connect} waiting="Connecting…" mends={false} />
      {result && !result.pending && (
        <Notice tone="good">
          Connected.{" "}
          {result.link &&
            "Members follow by themselves, so keep the old files until they all have. Send this link to any who can no longer reach the old place."}
        </Notice>
      )}
      {result?.link && <CopyField label="Link to the new place" value={result.link} />}
      <Actions>
        <Button type="submit" tone="primary" disabled={!ready || connect.pending}>
          {label}
        </Button>
      </Actions>
    </Form>
  );
}

export function ReconnectDialog() {
  return (
    <Dialog
      title="Bring back your workspaces"
      description="Your account is restored. If your personal workspace was synced, say where, and its content and your shared workspaces come back. You can also do this later in Settings."
      onClose={closeDialog}
    >
      <ConnectForm
        label="Reconnect"
        folderHint="The folder that your personal workspace synced to."
        onConnected={closeDialog}
      />
    </Dialog>
  );
}
