import { useState } from "react";
import { notePhraseWritten } from "../account/PhraseBanner";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { TextArea } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { toast } from "../controls/toasts";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { flushDrafts } from "../drafts/drafts";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { waitingIn } from "./replacement";
import { usePassphrase } from "./usePassphrase";

export function FollowDialog() {
  const [phrase, setPhrase] = useState("");
  const follow = useCommand("account.follow");
  const { fields, passphrase } = usePassphrase(follow.error);

  async function submit() {
    await flushDrafts();
    const followed = await follow.run({ phrase, passphrase });
    if (!followed) return;
    if (waitingIn(followed).length > 0) openDialog({ name: "replacement" });
    else closeDialog();
    toast({ text: "This device is on your new account." });
    await notePhraseWritten();
  }

  return (
    <Dialog
      title="Your account was replaced on another device"
      description="This one has stopped syncing. Your work here is kept, and is sent once you enter the new recovery phrase."
      onClose={follow.pending ? undefined : closeDialog}
    >
      <Form onSubmit={submit}>
        <TextArea label="New recovery phrase" required autoFocus value={phrase} onChange={setPhrase} />
        {fields}
        <TaskFeedback task={follow} waiting="Checking the phrase" />
        <Actions>
          <Button className="mr-auto" disabled={follow.pending} onClick={() => openDialog({ name: "lost device" })}>
            I did not do this
          </Button>
          <Button tone="quiet" disabled={follow.pending} onClick={closeDialog}>
            Not now
          </Button>
          <Button type="submit" tone="primary" disabled={follow.pending}>
            Resume syncing
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
