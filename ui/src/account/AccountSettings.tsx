import { useState } from "react";
import type { AccountStatus } from "../backend/commands";
import { Button } from "../controls/Button";
import { SelectField, TextField } from "../controls/Field";
import { Actions, Form, Section } from "../controls/Form";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { setSetting } from "../core/settings";
import { SettingSwitch } from "../core/SettingSwitch";
import { openDialog } from "../navigation/dialogs";
import { lock, useIdleMinutes } from "./lock";
import { NewPassphrase } from "./NewPassphrase";

const protections = {
  keyring: "Your system’s keyring unlocks Coterie on this device.",
  passphrase: "A passphrase unlocks Coterie on this device.",
  key_file: "A key file unlocks Coterie on this device.",
};

function PassphraseForm({ onSaved }: { onSaved: () => void }) {
  const [passphrase, setPassphrase] = useState("");
  const save = useCommand("account.set_passphrase");
  async function submit() {
    if (!(await save.run({ passphrase }))) return;
    toast({ text: "Your passphrase is set." });
    onSaved();
  }
  return (
    <Form onSubmit={submit}>
      <NewPassphrase value={passphrase} onChange={setPassphrase} />
      <FailureNote error={save.error} />
      <Actions>
        <Button type="submit" tone="primary" busy={save.pending}>
          Save passphrase
        </Button>
      </Actions>
    </Form>
  );
}

export function AccountSettings({ account }: { account: AccountStatus }) {
  const [name, setName] = useState(account.name ?? "");
  const [changing, setChanging] = useState(false);
  const minutes = String(useIdleMinutes());
  const rename = useCommand("account.rename");
  return (
    <>
      <Form onSubmit={() => rename.run({ name: name.trim() })}>
        <TextField
          label="Your name"
          hint="You can go by another name in each shared workspace."
          required
          value={name}
          onChange={setName}
          beside={
            <Button type="submit" disabled={name.trim() === account.name} busy={rename.pending}>
              Rename
            </Button>
          }
        />
        <FailureNote error={rename.error} />
      </Form>
      <Section
        title="Recovery phrase"
        description="The only way back in if you lose this device."
        action={<Button onClick={() => openDialog({ name: "recovery" })}>Show…</Button>}
      />
      <Section
        title="Passphrase"
        description={account.protection && protections[account.protection]}
        action={<Button onClick={() => setChanging(!changing)}>{changing ? "Cancel" : "Set a new one…"}</Button>}
      >
        {changing && <PassphraseForm onSaved={() => setChanging(false)} />}
      </Section>
      <Section
        title="Lock"
        description="Closes your workspaces and clears their keys from memory."
        action={<Button onClick={lock}>Lock now</Button>}
      >
        <SelectField
          label="Lock when idle"
          value={minutes}
          onChange={(chosen) => setSetting("lock_after_minutes", Number(chosen) || null)}
          options={[...new Set(["0", "1", "5", "15", "60", minutes])].map((value) => [
            value,
            value === "0" ? "Never" : `After ${counted(Number(value), "minute")}`,
          ])}
        />
      </Section>
      <Section title="Privacy">
        <SettingSwitch
          name="read_receipts"
          unset
          label="Show others what I have read"
          description="They see your name under the last message that you opened."
        />
      </Section>
    </>
  );
}
