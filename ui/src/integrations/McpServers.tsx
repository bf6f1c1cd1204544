import { Globe, Plus, SquareTerminal, Trash2 } from "lucide-react";
import { useState } from "react";
import type { McpServer, McpTools } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { Choice } from "../controls/Choice";
import { confirm } from "../controls/confirm";
import { Checkbox, TextArea, TextField } from "../controls/Field";
import { Actions, Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Badge, Row } from "../controls/Row";
import { toast } from "../controls/toasts";
import { Verbatim } from "../controls/Verbatim";
import { counted } from "../controls/wording";
import { optional, perform, type Running, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";

const kinds = [
  { value: "program", label: "Program", icon: SquareTerminal, description: "Runs on this computer" },
  { value: "address", label: "Address", icon: Globe, description: "Runs elsewhere, over HTTP" },
];

function pairsIn(text: string, separator: string): Record<string, string> {
  const pairs = text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => line.split(separator));
  return Object.fromEntries(pairs.map(([name = "", ...value]) => [name.trim(), value.join(separator).trim()]));
}

/** A program's last lines usually hold the reason. */
function reveal(trouble: HTMLElement | null) {
  trouble?.scrollIntoView({ block: "nearest" });
  trouble?.querySelector("pre")?.scrollTo(0, 1e6);
}

/** What a program wrote comes after the first paragraph. */
function Trouble({ tone, text }: { tone: "warn" | "error"; text: string }) {
  const [summary, ...output] = text.split("\n\n");
  return (
    <div ref={reveal} className="grid scroll-mb-16 grid-cols-1 gap-2">
      <Notice tone={tone}>{summary}</Notice>
      {output.length > 0 && <Verbatim label="What the server wrote" text={output.join("\n\n")} className="max-h-64" />}
    </div>
  );
}

function Trial({ task }: { task: Omit<Running<"mcp.add" | "mcp.check">, "run"> }) {
  if (task.error?.code === "invalid") return <Trouble tone="error" text={task.error.message} />;
  return <TaskFeedback task={task} waiting="Waiting for the server" />;
}

function ServerForm({ taken, onDone }: { taken: string[]; onDone: () => void }) {
  const [kind, setKind] = useState("program");
  const [typed, setTyped] = useState({ name: "", command: "", env: "", url: "", token: "", headers: "" });
  const [trusted, setTrusted] = useState(false);
  const add = useCommand("mcp.add");
  const field = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (value: string) => setTyped({ ...typed, [key]: value }),
  });
  const name = typed.name.trim();
  async function submit() {
    const reach =
      kind === "program"
        ? { command: typed.command, env: pairsIn(typed.env, "=") }
        : { url: typed.url, token: optional(typed.token), headers: pairsIn(typed.headers, ":") };
    const added = await add.run({ name, trusted, ...reach });
    if (!added) return;
    toast({ text: `${name} works, and offers ${counted(added.tools.length, "tool")}.` });
    onDone();
  }
  const secretLines = { rows: 2, dir: "ltr", hint: "One to a line. The values are never shown again." };
  return (
    <Form onSubmit={submit}>
      <Choice label="Kind of server" value={kind} options={kinds} onChange={setKind} />
      <TextField
        label="Name"
        required
        autoFocus
        hint={taken.includes(name) && "This replaces the server that has that name."}
        {...field("name")}
      />
      {kind === "program" ? (
        <>
          <TextField
            label="Command"
            required
            dir="ltr"
            hint="The program and its arguments. It runs on this computer, with your rights."
            {...field("command")}
          />
          <TextArea label="Environment (optional)" placeholder="NAME=value" {...secretLines} {...field("env")} />
        </>
      ) : (
        <>
          <TextField label="Address" required dir="ltr" placeholder="https://example.com/mcp" {...field("url")} />
          <TextField
            label="Token (optional)"
            type="password"
            dir="ltr"
            hint="Kept like an API key. Only an https:// address keeps it secret on the way."
            {...field("token")}
          />
          <TextArea label="Headers (optional)" placeholder="Name: value" {...secretLines} {...field("headers")} />
        </>
      )}
      <Checkbox label="Call its tools without asking me" checked={trusted} onChange={setTrusted} />
      <Trial task={add} />
      {!add.pending && (
        <Actions>
          <Button onClick={onDone}>Cancel</Button>
          <Button type="submit" tone="primary">
            {kind === "program" ? "Start and add" : "Connect and add"}
          </Button>
        </Actions>
      )}
    </Form>
  );
}

function Findings({ name, found }: { name: string; found: McpTools }) {
  return (
    <>
      <Notice tone="good">
        It works, and offers {counted(found.tools.length, "tool")}.
        <ul aria-label={`Tools of ${name}`} className="mt-1.5 flex flex-wrap gap-1 empty:hidden">
          {found.tools.map((tool) => (
            <li key={tool} className="rounded-md bg-canvas px-1.5 font-mono text-xs leading-5">
              {tool}
            </li>
          ))}
        </ul>
      </Notice>
      {found.warnings.map((warning) => (
        <Trouble key={warning} tone="warn" text={warning} />
      ))}
    </>
  );
}

function ServerRow({ server: { name, command, env, url, headers, trusted } }: { server: McpServer }) {
  const check = useCommand("mcp.check", { quiet: true });
  const Icon = url ? Globe : SquareTerminal;
  async function remove() {
    const text = url
      ? "Its address, its token and its headers are erased."
      : "It is stopped, and its command and its environment are erased.";
    if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
      await perform("mcp.remove", { name });
  }
  return (
    <>
      <Row
        lead={<Icon className="mx-2 text-soft" />}
        title={name}
        badge={trusted && <Badge warn>Does not ask</Badge>}
        detail={[url ?? command, ...env, ...headers].join(" · ")}
      >
        <Button aria-label={`Check ${name}`} disabled={check.pending} onClick={() => check.run({ name })}>
          Check
        </Button>
        <IconButton label={`Remove ${name}`} icon={Trash2} onClick={remove} />
      </Row>
      <li className="mt-1 mb-3 ml-11 grid grid-cols-1 gap-2 empty:hidden">
        <Trial task={check} />
        {check.result && <Findings name={name} found={check.result} />}
      </li>
    </>
  );
}

export function McpServers() {
  const servers = useData("mcp.list", {}).data ?? [];
  const [adding, setAdding] = useState(false);
  return (
    <Section
      title="MCP servers"
      description="A chat with Tools on can use theirs. They are yours alone."
      action={
        !adding && (
          <Button icon={Plus} onClick={() => setAdding(true)}>
            Add server
          </Button>
        )
      }
    >
      {adding ? (
        <ServerForm taken={servers.map(({ name }) => name)} onDone={() => setAdding(false)} />
      ) : (
        <ul aria-label="MCP servers" className="empty:hidden">
          {servers.map((server) => (
            <ServerRow key={server.name} server={server} />
          ))}
        </ul>
      )}
    </Section>
  );
}
