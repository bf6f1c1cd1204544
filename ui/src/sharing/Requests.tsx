import { Hand } from "lucide-react";
import { useState } from "react";
import type { JoinRequest, Role } from "../backend/commands";
import { Button } from "../controls/Button";
import { Select, TextField } from "../controls/Field";
import { FieldRow, Form } from "../controls/Form";
import { EmptyState } from "../controls/Notice";
import { Avatar, Row } from "../controls/Row";
import { Time } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { givenRoles } from "./choices";

/** The code is typed rather than shown: anyone with the files can ask under any name, and a shown code gets waved through. */
function Request({ request: { id, name, email, at } }: { request: JoinRequest }) {
  const [code, setCode] = useState("");
  const [role, setRole] = useState<Role>("member");
  const approve = useCommand("request.approve");
  return (
    <Form onSubmit={() => approve.run({ id, role, safety_code: code.trim() })}>
      <ul>
        <Row
          lead={<Avatar name={name} />}
          title={name}
          detail={
            <>
              {email && `${email} · `}Asked <Time at={at} exact />
            </>
          }
        />
      </ul>
      <FieldRow>
        <TextField
          label="Safety code"
          required
          placeholder="Ask them for the code on their screen"
          value={code}
          onChange={setCode}
        />
        <Select aria-label="Role" value={role} onChange={setRole} options={givenRoles} />
        <Button onClick={() => perform("request.deny", { id })}>Deny</Button>
        <Button type="submit" tone="primary" busy={approve.pending}>
          Approve
        </Button>
      </FieldRow>
      <FailureNote error={approve.error} />
    </Form>
  );
}

export function Requests({ requests }: { requests: JoinRequest[] }) {
  if (requests.length > 0) return requests.map((request) => <Request key={request.id} request={request} />);
  return (
    <EmptyState
      icon={Hand}
      title="No one is waiting"
      text="Someone who has the workspace’s files but no link can choose Ask to join, and shows up here."
    />
  );
}
