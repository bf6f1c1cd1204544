import { useState } from "react";
import type { AccountStatus } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextArea, TextField } from "../controls/Field";
import { Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useStore } from "../controls/store";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { flushDrafts, unsavedDrafts } from "../drafts/drafts";
import { Entrance } from "./Entrance";
import { NewPassphrase } from "./NewPassphrase";
import { notePhraseWritten } from "./PhraseBanner";

function Recover({ onBack }: { onBack: () => void }) {
  const [phrase, setPhrase] = useState("");
  const [passphrase, setPassphrase] = useState("");
  const restore = useCommand("account.restore");
  async function submit() {
    if (await restore.run({ phrase, passphrase })) await Promise.all([flushDrafts(), notePhraseWritten()]);
  }
  return (
    <Entrance
      title="Unlock with your recovery phrase"
      text="Enter its 24 words and choose a new passphrase. Everything on this device stays as it is."
    >
      <Form onSubmit={submit}>
        <TextArea label="Recovery phrase" required autoFocus value={phrase} onChange={setPhrase} />
        <NewPassphrase value={passphrase} onChange={setPassphrase} />
        <FailureNote error={restore.error} />
        <Button type="submit" tone="primary" busy={restore.pending}>
          Set passphrase and unlock
        </Button>
      </Form>
      <Button tone="quiet" onClick={onBack}>
        Back
      </Button>
    </Entrance>
  );
}

export function Unlock({ account }: { account: AccountStatus }) {
  const [passphrase, setPassphrase] = useState("");
  const [recovering, setRecovering] = useState(false);
  const unlock = useCommand("account.unlock");
  const hasUnsaved = useStore(unsavedDrafts).length > 0;
  const asks = account.protection === "passphrase";

  async function submit() {
    if (await unlock.run(asks ? { passphrase } : {})) await flushDrafts();
    else setPassphrase("");
  }

  if (recovering) return <Recover onBack={() => setRecovering(false)} />;
  return (
    <Entrance title="Coterie is locked" text={asks ? "Enter your passphrase to go on." : "Unlock it to go on."}>
      <Form onSubmit={submit}>
        {asks && (
          <TextField
            label="Passphrase"
            type="password"
            required
            autoFocus
            value={passphrase}
            onChange={setPassphrase}
          />
        )}
        {hasUnsaved && <Notice tone="warn">Your latest edits are kept, and will be saved when you unlock.</Notice>}
        <FailureNote error={unlock.error} />
        <Button type="submit" tone="primary" autoFocus={!asks} busy={unlock.pending}>
          Unlock{" "}
        </Button>{" "}
      </Form>
      <Button tone="quiet" onClick={() => setRecovering(true)}>
        {asks ? "Forgot passphrase?" : "Use your recovery phrase"}
      </Button>
    </Entrance>
  );
}
