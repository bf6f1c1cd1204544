import { useState } from "react";
import type { JoinRequest, Role } from "../backend/commands";
import { Button } from "../controls/Button";
import { Select, TextField } from "../controls/Field";
import { FieldRow, Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Avatar, Row } from "../controls/Row";
import { Time } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { givenRoles } from "./choices";

/** The code is typed rather than shown: anyone with the files can ask under any name, and a shown code gets waved through. */
function Request({
  request: { id, name, email, at, replaces },
  rivalled,
}: {
  request: JoinRequest;
  rivalled: boolean;
}) {
  const [code, setCode] = useState("");
  const [role, setRole] = useState<Role>("member");
  const approve = useCommand("request.approve");
  return (
    <Form onSubmit={() => approve.run({ id, role: replaces ? undefined : role, safety_code: code.trim() })}>
      <ul>
        <Row
          lead={<Avatar name={replaces ?? name} />}
          title={replaces ? `${replaces} has lost a device and asks for their place back` : name}
          detail={
            <>
              {email && `${email} · `}Asked <Time at={at} exact />
            </>
          }
        />
      </ul>
      {replaces && (
        <Notice tone="warn">
          {rivalled
            ? "More than one request asks for this place, and a thief may have sent any of them."
            : "A thief can send this request too."}{" "}
          Only the code tells them apart: get it from <bdi>{replaces}</bdi> by phone or in person.
        </Notice>
      )}
      <FieldRow>
        <TextField
          label="Safety code"
          required
          placeholder="Ask them for the code on their screen"
          value={code}
          onChange={setCode}
        />
        {!replaces && <Select aria-label="Role" value={role} onChange={setRole} options={givenRoles} />}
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
        <div key={request.id} className="not-nth-2:border-t not-nth-2:pt-3">
          <Request
            request={request}
            rivalled={requests.filter(({ replaces }) => replaces === request.replaces).length > 1}
          />
        </div>
      ))}
    </Section>
  );
}
