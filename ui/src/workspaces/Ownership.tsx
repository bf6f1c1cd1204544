import { useState } from "react";
import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Checkbox, Select } from "../controls/Field";
import { FieldRow, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { useMembers, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { leaveBy } from "./switching";

function Transfer() {
  const { remote, transfer_to } = useWorkspace();
  const others = useMembers().filter(({ me, waiting }) => !me && !waiting);
  const [name, setName] = useState("");
  const [driveFiles, setDriveFiles] = useState(true);
  const onDrive = remote?.kind === "drive";
  async function transfer() {
    const text = "It takes effect when their device next syncs. You become an admin, and only they can give it back.";
    if (await confirm({ title: `Make ${name} the owner?`, text, accept: "Transfer", danger: true }))
      await perform("workspace.transfer", { name, drive_files: onDrive && driveFiles });
  }
  return (
    <Section title="Transfer ownership" description="The owner can leave only after a transfer.">
      {transfer_to && <Notice>{transfer_to} becomes the owner when their device next syncs.</Notice>}
      <FieldRow>
        <Select
          aria-label="New owner"
          className="flex-1"
          value={name}
          onChange={setName}
          options={[["", "Choose a member"], ...others.map(({ name }) => [name, name] as const)]}
        />
        <Button disabled={!name} onClick={transfer}>
          Transfer…
        </Button>
      </FieldRow>
      {onDrive && (
        <Checkbox label="Also offer them the files on Google Drive" checked={driveFiles} onChange={setDriveFiles} />
      )}
    </Section>
  );
}

async function rotateKey(): Promise<void> {
  const outcome = await perform("workspace.rotate_key", {});
  if (outcome && !outcome.pending) toast({ text: "The workspace has a new key." });
}

/** The steps in a workspace's life that are rare or final. */
export function Ownership() {
  const { name, rights, status } = useWorkspace();

  async function archive() {
    const text = "No one can open or change its content until an admin unarchives it.";
    if (!(await confirm({ title: `Archive “${name}”?`, text, accept: "Archive" }))) return;
    await flushDrafts();
    if (await perform("workspace.archive", {})) closeDialog();
  }
  async function leave() {
    const text =
      "Its content is removed from this device, and you need a new invitation to come back. What you shared stays, and your private items are saved to your personal workspace.";
    if (await confirm({ title: `Leave “${name}”?`, text, accept: "Leave", danger: true }))
      await leaveBy("workspace.leave", {});
  }
  async function destroy() {
    const text = "It is deleted for every member. This cannot be undone.";
    if (await confirm({ title: `Delete “${name}”?`, text, accept: "Delete for everyone", danger: true }))
      await leaveBy("workspace.delete", {});
  }

  return (
    <>
      {rights.administer && status !== "archived" && (
        <>
          <Section
            title="Encryption key"
            description="It changes by itself when someone leaves."
            action={<Button onClick={rotateKey}>Change key</Button>}
          >
            <Notice actions={<Button onClick={() => openDialog({ name: "lost device" })}>I lost a device…</Button>}>
              A new key does not shut out a lost device. Its owner has to replace their account.
            </Notice>
          </Section>
          <Section
            title="Archive"
            description="Puts the workspace away for everyone, and keeps its content."
            action={<Button onClick={archive}>Archive…</Button>}
          />
        </>
      )}
      {rights.own && <Transfer />}
      {rights.leave && (
        <Section
          title="Leave"
          description="Stop being a member of this workspace."
          action={
            <Button tone="danger" onClick={leave}>
              Leave…
            </Button>
          }
        />
      )}
      {rights.own && (
        <Section
          title="Delete"
          description="Ends the workspace for every member."
          action={
            <Button tone="danger" onClick={destroy}>
              Delete…
            </Button>
          }
        />
      )}
    </>
  );
}
