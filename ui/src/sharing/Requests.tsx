import { useState } from "react";
import type { JoinRequest, Role } from "../backend/commands";
import { Button } from "../controls/Button";
import { Select, TextField } from "../controls/Field";
import { FieldRow, Form, Section } from "../controls/Form";

import { Avatar, Row } from "../controls/Row";
import { Time } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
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

export function Requests() {
  const requests = useData("request.list", {}).data ?? [];
  const none = "No one is waiting. Someone who has the workspace’s files but no link can choose Ask to join.";
  return (
    <Section title="Requests to join" description={requests.length === 0 && none}>
      {requests.map((request) => (
        <Request key={request.id} request={request} />
      ))}
    </Section>
  );
}
