import { useState } from "react";
import type { AccountStatus } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useStore } from "../controls/store";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { flushDrafts, unsavedDrafts } from "../drafts/drafts";
import { Entrance } from "./Entrance";

export function Unlock({ account }: { account: AccountStatus }) {
  const [passphrase, setPassphrase] = useState("");
  const unlock = useCommand("account.unlock");
  const asks = account.protection === "passphrase";

  async function submit() {
    if (await unlock.run(asks ? { passphrase } : {})) await flushDrafts();
    else setPassphrase("");
  }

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
        {useStore(unsavedDrafts).length > 0 && (
          <Notice tone="warn">Your latest edits are kept, and will be saved when you unlock.</Notice>
        )}
        <FailureNote error={unlock.error} />
        <Button type="submit" tone="primary" autoFocus={!asks} busy={unlock.pending}>
          Unlock
        </Button>
      </Form>
    </Entrance>
  );
}
