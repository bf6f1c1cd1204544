import { useState } from "react";
import type { Member } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { Actions, FieldRow, Form } from "../controls/Form";
import { toast } from "../controls/toasts";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { SafetyCode } from "../workspaces/Standing";

export function MyProfile({ me }: { me: Member }) {
  const [name, setName] = useState(me.name);
  const [avatar, setAvatar] = useState(me.avatar ?? "");
  const [email, setEmail] = useState(me.email ?? "");
  const edit = useCommand("member.edit");
  async function submit() {
    if (await edit.run({ name: name.trim(), avatar: avatar.trim(), email: email.trim() }))
      toast({ text: "Your profile is saved." });
  }
  return (
    <Form onSubmit={submit}>
      <FieldRow>
        <TextField label="Your name here" required value={name} onChange={setName} />
        <TextField label="Avatar" placeholder="One emoji" value={avatar} onChange={setAvatar} />
      </FieldRow>
      <TextField
        label="E-mail address (optional)"
        type="email"
        hint="Only this workspace’s members see these."
        value={email}
        onChange={setEmail}
      />
      <p className="text-soft">
        Your safety code is <SafetyCode code={me.safety_code} />. If another member sees the same code beside your name,
        they know that it is you.
      </p>
      <FailureNote error={edit.error} />
      <Actions>
        <Button type="submit" tone="primary" busy={edit.pending}>
          Save profile
        </Button>
      </Actions>
    </Form>
  );
}
