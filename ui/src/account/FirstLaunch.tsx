import { useState } from "react";
import type { AccountStatus } from "../backend/commands";
import { Button } from "../controls/Button";
import { Checkbox, TextArea, TextField } from "../controls/Field";
import { Form } from "../controls/Form";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { openDialog } from "../navigation/dialogs";
import { Entrance } from "./Entrance";
import { NewPassphrase } from "./NewPassphrase";
import { notePhraseWritten } from "./PhraseBanner";

const pages = {
  create: {
    title: "Welcome to Coterie",
    text: "Your chats and notes, encrypted on this device and shared only with whom you choose.",
  },
  restore: { title: "Restore your account", text: "Enter the recovery phrase from your other device." },
};

export function FirstLaunch({ account }: { account: AccountStatus }) {
  const [restoring, setRestoring] = useState(false);
  const [name, setName] = useState("");
  const [phrase, setPhrase] = useState("");
  const [wantsPassphrase, setWantsPassphrase] = useState(false);
  const [typed, setTyped] = useState("");
  const create = useCommand("account.create");
  const restore = useCommand("account.restore");
  const usesPassphrase = wantsPassphrase || !account.keyring_available;
  const { pending, error } = restoring ? restore : create;

  async function submit() {
    const passphrase = usesPassphrase ? typed : undefined;
    if (!restoring) await create.run({ name: name.trim(), passphrase });
    else if (await restore.run({ phrase, name: optional(name), passphrase })) {
      openDialog({ name: "reconnect" });
      await notePhraseWritten();
    }
  }

  return (
    <Entrance {...pages[restoring ? "restore" : "create"]}>
      <Form onSubmit={submit}>
        {restoring && <TextArea label="Recovery phrase" required autoFocus value={phrase} onChange={setPhrase} />}
        <TextField label="Your name" required={!restoring} autoFocus value={name} onChange={setName} />
        {account.keyring_available && (
          <Checkbox
            label="Use a passphrase instead of the system keyring"
            checked={wantsPassphrase}
            onChange={setWantsPassphrase}
          />
        )}
        {usesPassphrase && (
          <div className="grid gap-1.5">
            <NewPassphrase value={typed} onChange={setTyped} />
            <p className="caption">It unlocks Coterie on this device. Only your recovery phrase can reset it.</p>
          </div>
        )}
        <FailureNote error={error} />
        <Button type="submit" tone="primary" busy={pending}>
          {restoring ? "Restore" : "Get started"}
        </Button>
      </Form>
      <Button tone="quiet" onClick={() => setRestoring(!restoring)}>
        {restoring ? "Start a new account instead" : "I have a recovery phrase"}
      </Button>
    </Entrance>
  );
}
