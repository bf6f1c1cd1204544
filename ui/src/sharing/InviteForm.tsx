import { ChevronDown, ChevronUp } from "lucide-react";
import { useId, useState } from "react";
import type { Role } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { Checkbox, Select, SelectField, TextField } from "../controls/Field";
import { FieldRow, Form } from "../controls/Form";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { expiries, givenRoles } from "./choices";
import { Handover } from "./Handover";
import { byLink, Recipient } from "./Recipient";

export function InviteForm() {
  const onDrive = useWorkspace().remote?.kind === "drive";
  const contacts = useData("member.acquaintances", {}).data ?? [];
  const [contactList, addressHint] = [useId(), useId()];
  const [name, setName] = useState("");
  const [via, setVia] = useState(byLink);
  const [email, setEmail] = useState("");
  const [role, setRole] = useState<Role>("member");
  const [expiry, setExpiry] = useState("7d");
  const [directly, setDirectly] = useState(false);
  const [expanded, setExpanded] = useState(false);
  const invite = useCommand("invite.create", { quiet: true });
  const add = useCommand("member.add", { quiet: true });
  // Both hold a link that is shown only once, so ticking the box must not hide the one just made.
  const [last, setLast] = useState<"invite" | "add">("invite");
  const { result, error, pending } = { invite, add }[last];
  const namesakes = contacts.filter((contact) => contact.name.toLowerCase() === name.trim().toLowerCase());

  /** Whoever was picked had the old name. */
  function rename(next: string) {
    setName(next);
    setVia(byLink);
  }

  async function submit() {
    const person = { name: name.trim(), role, email: optional(email) };
    setLast(directly ? "add" : "invite");
    const delivery = via === byLink ? { link_only: true } : { via };
    if (!(await (directly ? add.run(person) : invite.run({ ...person, ...delivery, expires_in: optional(expiry) }))))
      return;
    rename("");
    setEmail("");
  }

  const controls = (
    <>
      <Select aria-label="Role" value={role} onChange={setRole} options={givenRoles} />
      <Button type="submit" tone="primary" busy={pending}>
        {directly ? "Add" : "Invite"}
      </Button>
      <IconButton
        label="More options"
        aria-expanded={expanded}
        icon={expanded ? ChevronUp : ChevronDown}
        className="mb-0.5"
        onClick={() => setExpanded(!expanded)}
      />
    </>
  );

  return (
    <Form onSubmit={submit}>
      <FieldRow>
        <TextField
          label="Name"
          required
          autoFocus
          placeholder="Who is joining?"
          list={contactList}
          value={name}
          onChange={rename}
        />
        {onDrive ? (
          <TextField
            label="Google address"
            type="email"
            placeholder="The account that they use for Drive"
            aria-describedby={addressHint}
            value={email}
            onChange={setEmail}
          />
        ) : (
          controls
        )}
      </FieldRow>
      {onDrive && (
        <FieldRow>
          <p id={addressHint} className="caption flex-1 self-center">
            The encrypted files are shared with this address. Without one, Drive’s link sharing is turned on for them.
          </p>
          {controls}
        </FieldRow>
      )}
      <datalist id={contactList}>
        {[...new Set(contacts.map((contact) => contact.name))].map((contact) => (
          <option key={contact} value={contact} />
        ))}
      </datalist>
      {namesakes.length > 0 && !directly && <Recipient namesakes={namesakes} via={via} onChange={setVia} />}
      {expanded && (
        <>
          <FieldRow>
            {!onDrive && <TextField label="E-mail address (optional)" type="email" value={email} onChange={setEmail} />}
            <SelectField label="Expires" disabled={directly} value={expiry} onChange={setExpiry} options={expiries} />
          </FieldRow>
          <Checkbox
            label="Add them as a member at once, with a temporary password"
            checked={directly}
            onChange={setDirectly}
          />
        </>
      )}
      <FailureNote error={error} />
      {result && <Handover key={result.id} made={result} />}
    </Form>
  );
}
