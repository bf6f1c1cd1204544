import { Users, X } from "lucide-react";
import { useState } from "react";
import type { GrantInfo, Outcome, Permission } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { type Options, SelectField } from "../controls/Field";
import { FieldRow, Form } from "../controls/Form";
import { Avatar, Badge, Row } from "../controls/Row";
import { Time } from "../controls/wording";
import { optional, perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useMembers } from "../core/workspace";
import { expiries } from "../sharing/choices";

const permissions: Options<Permission> = [
  ["read", "Read"],
  ["write", "Read and write"],
];

type Changing = { onChanged: (outcome: Outcome | null) => void };

/** Granting to someone who has a grant changes it. */
export function GrantForm({ id, onChanged }: Changing & { id: string }) {
  const targets = [
    ...useMembers()
      .filter(({ me }) => !me)
      .map(({ name }) => ({ to: name, is_group: false })),
    ...(useData("group.list", {}).data ?? []).map(({ name }) => ({ to: name, is_group: true })),
  ];
  const options = targets.map(
    (target) => [JSON.stringify(target), target.is_group ? `${target.to} (group)` : target.to] as const,
  );
  const [chosen, setChosen] = useState("");
  const [permission, setPermission] = useState<Permission>("read");
  const [expiry, setExpiry] = useState("");
  const grant = useCommand("grant.set", { quiet: true });

  async function submit() {
    const target = targets[options.findIndex(([value]) => value === chosen)];
    const outcome = target && (await grant.run({ id, ...target, permission, expires_in: optional(expiry) }));
    if (!outcome) return;
    onChanged(outcome);
    setChosen("");
  }

  return (
    <Form onSubmit={submit}>
      <FieldRow>
        <SelectField
          label="Member or group"
          required
          value={chosen}
          onChange={setChosen}
          options={[["", "Choose…"], ...options]}
        />
        <SelectField label="May" value={permission} onChange={setPermission} options={permissions} />
        <SelectField label="Expires" value={expiry} onChange={setExpiry} options={expiries} />
        <Button type="submit" tone="primary" busy={grant.pending}>
          Grant
        </Button>
      </FieldRow>
      <FailureNote error={grant.error} />
    </Form>
  );
}

type GrantRowProps = Changing & { grant: GrantInfo; inherited: boolean; manageable: boolean };

export function GrantRow({
  grant: { item, to, is_group, permission, expires_at },
  inherited,
  manageable,
  onChanged,
}: GrantRowProps) {
  const revoke = async () =>
    onChanged(await perform("grant.revoke", { id: item.id, from: to, is_group }, { quiet: true }));
  const detail = (
    <>
      {permission === "write" ? "Reads and writes" : "Reads"}
      {expires_at && (
        <>
          {" "}
          until <Time at={expires_at} exact />
        </>
      )}
      {inherited && (
        <>
          , through the folder “<bdi>{titleOf(item)}</bdi>”
        </>
      )}
    </>
  );
  return (
    <Row
      lead={is_group ? <Users className="mx-2 text-soft" /> : <Avatar name={to} />}
      title={to}
      badge={is_group && <Badge>Group</Badge>}
      detail={detail}
    >
      {manageable && !inherited && <IconButton label={`Revoke the access of ${to}`} icon={X} onClick={revoke} />}
    </Row>
  );
}
