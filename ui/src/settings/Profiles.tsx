import { Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import type { Profile } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { TextField } from "../controls/Field";
import { Form, Section } from "../controls/Form";
import { Avatar, Badge, Row } from "../controls/Row";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { leaveBy } from "../workspaces/switching";

async function erase(name: string): Promise<void> {
  const text = "All its chats and notes are erased on all your devices. This cannot be undone.";
  if (await confirm({ title: `Delete the profile “${name}”?`, text, accept: "Delete profile", danger: true }))
    await perform("profile.delete", { name });
}

function ProfileRow({ profile: { name, active }, onRename }: { profile: Profile; onRename: () => void }) {
  return (
    <Row lead={<Avatar name={name} />} title={name} badge={active && <Badge>In use</Badge>}>
      {!active && <Button onClick={() => leaveBy("profile.switch", { name })}>Switch</Button>}
      <IconButton label={`Rename ${name}`} icon={Pencil} onClick={onRename} />
      <IconButton
        label={active ? "Switch to another profile to delete this one" : `Delete ${name}`}
        icon={Trash2}
        disabled={active}
        onClick={() => erase(name)}
      />
    </Row>
  );
}

function NameForm({ renaming, onDone }: { renaming: string | null; onDone: () => void }) {
  const [typed, setTyped] = useState(renaming ?? "");
  const create = useCommand("profile.create");
  const rename = useCommand("profile.rename");
  const { pending, error } = renaming ? rename : create;
  async function submit() {
    const name = typed.trim();
    if (!(await (renaming ? rename.run({ name: renaming, new_name: name }) : create.run({ name })))) return;
    setTyped("");
    onDone();
  }
  const buttons = (
    <>
      {renaming && <Button onClick={onDone}>Cancel</Button>}
      <Button type="submit" busy={pending}>
        {renaming ? "Rename" : "Add profile"}
      </Button>
    </>
  );
  return (
    <Form onSubmit={submit}>
      <TextField
        label={renaming ? `New name for ${renaming}` : "New profile"}
        required
        autoFocus={renaming !== null}
        placeholder="Work"
        value={typed}
        onChange={setTyped}
        beside={buttons}
      />
      <FailureNote error={error} />
    </Form>
  );
}

export function Profiles() {
  const profiles = useData("profile.list", {}).data ?? [];
  const [renaming, setRenaming] = useState<string | null>(null);
  return (
    <Section
      title="Profiles"
      description="Keep parts of your personal workspace apart. Each profile shows only its own items."
    >
      <ul aria-label="Profiles">
        {profiles.map((profile) => (
          <ProfileRow key={profile.name} profile={profile} onRename={() => setRenaming(profile.name)} />
        ))}
      </ul>
      <NameForm key={renaming} renaming={renaming} onDone={() => setRenaming(null)} />
    </Section>
  );
}
