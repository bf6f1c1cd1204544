import { useState } from "react";
import { CopyButton } from "../controls/Copy";
import { Checkbox } from "../controls/Field";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Verbatim } from "../controls/Verbatim";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";

export function McpSnippet() {
  const { name, slug } = useWorkspace();
  const command = useData("api.status", {}).data?.program;
  const protection = useData("account.status", {}).data?.protection;
  const [writes, setWrites] = useState(false);
  if (!command) return null;
  const args = ["-w", slug, "mcp", ...(writes ? ["--allow-writes"] : [])];
  const env =
    protection &&
    {
      keyring: undefined,
      passphrase: { COTERIE_PASSPHRASE: "your passphrase" },
      key_file: { COTERIE_KEY_FILE: "the path of your key file" },
    }[protection];
  const snippet = JSON.stringify(
    { mcpServers: { [`coterie-${slug}`]: { command, args, env: env ?? undefined } } },
    null,
    2,
  );
  return (
    <Section
      title="Use this workspace from another assistant"
      description={`Paste this into the MCP settings of Claude Desktop or an editor, and it can search and read “${name}”.`}
      action={<CopyButton label="Copy" text={snippet} />}
    >
      <Checkbox label="Also let it save facts and notes" checked={writes} onChange={setWrites} />
      <Verbatim label="MCP settings" text={snippet} />
      {env && (
        <Notice>
          It has to unlock your account by itself, so fill in <code>env</code>: a passphrase as{" "}
          <code>COTERIE_PASSPHRASE</code>, or a key file as <code>COTERIE_KEY_FILE</code>. Whoever can read those
          settings can then open your workspaces.
        </Notice>
      )}
    </Section>
  );
}
