import { KeyRound, type LucideIcon, MonitorSmartphone, Users } from "lucide-react";
import { useState } from "react";
import type { AccountReplacement } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Checkbox } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { flushDrafts } from "../drafts/drafts";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { phraseIsDue } from "./NewPhraseDialog";
import { useReplacement, useStopped, waitingIn } from "./replacement";
import { usePassphrase } from "./usePassphrase";

const effects: [LucideIcon, string, string][] = [
  [KeyRound, "You get a new recovery phrase.", "Your chats, notes and unsent work all stay."],
  [Users, "You keep your place in shared workspaces.", "An admin may need to approve."],
  [MonitorSmartphone, "Your other devices stop syncing", "until you give them the new phrase."],
];

function Effects() {
  return (
    <ul className="grid gap-2">
      {effects.map(([Icon, lead, rest]) => (
        <li key={lead} className="flex gap-2.5">
          <Icon className="mt-0.5 text-soft" />
          <p>
            <span className="font-medium">{lead}</span> <span className="text-soft">{rest}</span>
          </p>
        </li>
      ))}
    </ul>
  );
}

function Confirmation({ latest }: { latest: AccountReplacement | null | undefined }) {
  const [agreed, setAgreed] = useState(false);
  const replace = useCommand("account.replace", { quiet: true });
  const { fields, passphrase } = usePassphrase(replace.error);
  // One that began here and failed halfway is to be resumed. One from before means that another device is lost.
  const [earlier] = useState(latest?.replaced_at);
  const again = !useStopped() && latest?.replaced_at === earlier && waitingIn(latest).length > 0;

  async function submit() {
    await flushDrafts();
    const replaced = await replace.run({ passphrase, again });
    if (!replaced) return;
    phraseIsDue.set(true);
    openDialog({ name: "replacement", warnings: replaced.warnings });
  }

  const feedback = <TaskFeedback task={replace} waiting="Putting this device under a new key" />;
  if (replace.pending) {
    return (
      <Dialog
        width="wide"
        title="Replacing your account"
        description="Your new recovery phrase comes next. Cancelling does not bring the old account back: the workspaces that are left move at their next sync."
      >
        {feedback}
      </Dialog>
    );
  }
  return (
    <Dialog
      width="wide"
      title="I lost a device"
      description="Whoever has it can read and write as you. Replacing your account shuts them out."
      onClose={closeDialog}
    >
      <Form onSubmit={submit}>
        <Effects />
        {again ? (
          <Notice
            tone="warn"
            actions={<Button onClick={() => openDialog({ name: "replacement" })}>See progress</Button>}
          >
            Your account is already being replaced. Start again only if you have lost another device since.
          </Notice>
        ) : (
          <Notice>
            It cannot take back what is already on the lost device, or change your API keys and passwords. You get a
            list of those at the end.
          </Notice>
        )}
        {fields}
        <Checkbox label="I understand that this cannot be undone" checked={agreed} onChange={setAgreed} />
        {feedback}
        <Actions>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button type="submit" tone="danger" disabled={!agreed}>
            Replace my account
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

export function LostDeviceDialog() {
  const { data, isPending } = useReplacement();
  return !isPending && <Confirmation latest={data} />;
}
