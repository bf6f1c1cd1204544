import { KeyRound } from "lucide-react";
import { useState } from "react";
import type { Token } from "../backend/commands";
import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { CopyField } from "../controls/Copy";
import { Checkbox, SavingField, SelectField, TextField } from "../controls/Field";
import { FieldRow, Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Badge, Row } from "../controls/Row";
import { Switch } from "../controls/Switch";
import { Time } from "../controls/wording";
import { optional, perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";

function TokenRow({ token: { id, name, workspace, read_only, created_at } }: { token: Token }) {
  async function revoke() {
    const text = "Whatever uses it stops working at once.";
    if (await confirm({ title: `Revoke “${name}”?`, text, accept: "Revoke", danger: true }))
      await perform("token.revoke", { id });
  }
  return (
    <Row
      lead={<KeyRound className="mx-2 text-soft" />}
      title={name}
      badge={read_only && <Badge>Reads only</Badge>}
      detail={
        <>
          {workspace ?? "All workspaces"} · made <Time at={created_at} />
        </>
      }
    >
      <Button onClick={revoke}>Revoke</Button>
    </Row>
  );
}

function Tokens() {
  const tokens = useData("token.list", {}).data ?? [];
  const workspaces = useData("workspace.list", {}).data ?? [];
  const [name, setName] = useState("");
  const [only, setOnly] = useState(useWorkspace().slug);
  const [readOnly, setReadOnly] = useState(true);
  const create = useCommand("token.create");
  const made = tokens.some(({ id }) => id === create.result?.id) ? create.result : undefined;
  return (
    <Section title="Tokens" description="Each request needs one, as a bearer token.">
      <Form
        onSubmit={async () =>
          (await create.run({ name: name.trim(), only: optional(only), read_only: readOnly })) && setName("")
        }
      >
        <FieldRow>
          <TextField label="Token name" required placeholder="My script" value={name} onChange={setName} />
          <SelectField
            label="Reaches"
            value={only}
            onChange={setOnly}
            options={[...workspaces.map((other) => [other.slug, other.name] as const), ["", "All workspaces"]]}
          />
          <Button type="submit" busy={create.pending}>
            Create token
          </Button>
        </FieldRow>
        <Checkbox label="It may only read" checked={readOnly} onChange={setReadOnly} />
        <FailureNote error={create.error} />
      </Form>
      {made && <CopyField label="New token, shown only this once" value={made.token} />}
      <ul aria-label="Tokens" className="empty:hidden">
        {tokens.map((token) => (
          <TokenRow key={token.id} token={token} />
        ))}
      </ul>
    </Section>
  );
}

export function LocalApi() {
  const { data: status, error } = useData("api.status", {});
  if (!status) return <FailureNote error={error} />;
  const { enabled, port, url, problem } = status;
  return (
    <>
      <Section title="Local API" description="Lets scripts on this computer use your workspaces, with your rights.">
        <Switch
          label="Serve the API while Coterie is open"
          checked={enabled}
          onChange={(on) => perform("api.set", { enabled: on })}
        />
        <FieldRow>
          <SavingField
            label="Port"
            type="number"
            min={0}
            placeholder="Any free one"
            value={port ? String(port) : ""}
            onSave={(text) => perform("api.set", { enabled, port: Number(text) })}
          />
          {url && <CopyField label="Address" value={url} />}
        </FieldRow>
        {problem && <Notice tone="error">{problem}</Notice>}
      </Section>
      <Tokens />
    </>
  );
}
