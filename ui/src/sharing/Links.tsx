import { Link } from "lucide-react";
import { useState } from "react";
import type { Role, ShareLink } from "../backend/commands";
import { Button } from "../controls/Button";
import { SelectField, TextField } from "../controls/Field";
import { FieldRow, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Badge, Row } from "../controls/Row";
import { capitalised, counted, Time } from "../controls/wording";
import { optional, perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { expiries, linkRoles } from "./choices";
import { Handover } from "./Handover";

function LinkRow({ link: { id, role, uses, max_uses, expires_at, active, created_by } }: { link: ShareLink }) {
  const detail = (
    <>
      {max_uses === null ? counted(uses, "use") : `${uses} of ${counted(max_uses, "use")}`} · made by{" "}
      <bdi>{created_by}</bdi>
      {active && expires_at && (
        <>
          {" "}
          · expires <Time at={expires_at} exact />
        </>
      )}
    </>
  );
  return (
    <Row
      lead={<Link className="mx-2 text-soft" />}
      title={`${capitalised(role)} link`}
      badge={!active && <Badge>Closed</Badge>}
      detail={detail}
    >
      {active && <Button onClick={() => perform("link.revoke", { id })}>Revoke</Button>}
    </Row>
  );
}

export function Links() {
  const { remote } = useWorkspace();
  const links = useData("link.list", {}).data ?? [];
  const [role, setRole] = useState<Role>("member");
  const [maxUses, setMaxUses] = useState("");
  const [expiry, setExpiry] = useState("7d");
  const create = useCommand("link.create", { quiet: true });
  return (
    <>
      <p className="text-soft">Anyone who has a share link and the workspace’s files can join.</p>
      {remote?.kind === "drive" && (
        <Notice tone="warn">
          Making a link turns on Google Drive’s link sharing for the encrypted files, until the last link closes.
        </Notice>
      )}
      <Form
        onSubmit={() =>
          create.run({ role, max_uses: maxUses ? Number(maxUses) : undefined, expires_in: optional(expiry) })
        }
      >
        <FieldRow>
          <SelectField label="Joins as" value={role} onChange={setRole} options={linkRoles} />
          <TextField label="Use limit" type="number" min={1} placeholder="None" value={maxUses} onChange={setMaxUses} />
          <SelectField label="Expires" value={expiry} onChange={setExpiry} options={expiries} />
          <Button type="submit" tone="primary" busy={create.pending}>
            Create link
          </Button>
        </FieldRow>
        <FailureNote error={create.error} />
        {create.result && <Handover key={create.result.id} made={create.result} />}
      </Form>
      {links.length > 0 && (
        <ul aria-label="Share links">
          {links.map((link) => (
            <LinkRow key={link.id} link={link} />
          ))}
        </ul>
      )}
    </>
  );
}
