import { Plug, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Checkbox, TextArea, TextField } from "../controls/Field";
import { Actions, Form, Section } from "../controls/Form";
import { Badge, Row } from "../controls/Row";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";

function variablesIn(text: string): Record<string, string> {
  const pairs = text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => line.split("="));
  return Object.fromEntries(pairs.map(([name = "", ...value]) => [name.trim(), value.join("=").trim()]));
}

function ServerForm({ onDone }: { onDone: () => void }) {
  const [name, setName] = useState("");
  const [command, setCommand] = useState("");
  const [variables, setVariables] = useState("");
  const [trusted, setTrusted] = useState(false);
  const add = useCommand("mcp.add");
  async function submit() {
    const added = await add.run({ name: name.trim(), command, env: variablesIn(variables), trusted });
    if (!added) return;
    toast({ text: `${name.trim()} works, and offers ${counted(added.tools.length, "tool")}.` });
    onDone();
  }
  return (
    <Form onSubmit={submit}>
      <TextField label="Name" required autoFocus value={name} onChange={setName} />
      <TextField
        label="Command"
        required
        dir="ltr"
        hint="The program and its arguments. It runs on this computer, with your rights."
        value={command}
        onChange={setCommand}
      />
      <TextArea
        label="Environment (optional)"
        rows={2}
        dir="ltr"
        placeholder="NAME=value"
        hint="One to a line. The values are never shown again."
        value={variables}
        onChange={setVariables}
      />
      <Checkbox label="Call its tools without asking me" checked={trusted} onChange={setTrusted} />
      <FailureNote error={add.error} />
      <Actions>
        <Button onClick={onDone}>Cancel</Button>
        <Button type="submit" tone="primary" busy={add.pending}>
          Start and add
        </Button>
      </Actions>
    </Form>
  );
}

async function remove(name: string): Promise<void> {
  const text = "Its command and its environment are erased.";
  if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
    await perform("mcp.remove", { name });
}

export function McpServers() {
  const servers = useData("mcp.list", {}).data ?? [];
  const [adding, setAdding] = useState(false);
  return (
    <Section
      title="MCP servers"
      description="With Tools on in a conversation, the model can use theirs. They are yours alone."
      action={
        !adding && (
          <Button icon={Plus} onClick={() => setAdding(true)}>
            Add server
          </Button>
        )
      }
    >
      <ul aria-label="MCP servers" className="empty:hidden">
        {servers.map(({ name, command, env, trusted }) => (
          <Row
            key={name}
            lead={<Plug className="mx-2 text-soft" />}
            title={name}
            badge={trusted && <Badge warn>Does not ask</Badge>}
            detail={[command, ...env].join(" · ")}
          >
            <IconButton label={`Remove ${name}`} icon={Trash2} onClick={() => remove(name)} />
          </Row>
        ))}
      </ul>
      {adding && <ServerForm onDone={() => setAdding(false)} />}
    </Section>
  );
}
