import assert from "node:assert/strict";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { binary } from "../../ui/tests/programs.js";
import { scratch, team } from "./people.js";

test("the official MCP client reads one workspace, and writes only with the flag", async (t) => {
  const [ada] = await team(scratch());
  const { id } = await ada("add", "document", "--title", "Birds", { input: "heron" });
  await ada("-w", "personal", "add", "document", "--title", "Diary", { input: "heron" });
  const connect = async (...flags) => {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(
      new StdioClientTransport({ command: binary("coterie"), args: ["-w", "team", "mcp", ...flags], env: ada.env }),
    );
    t.after(() => client.close());
    const use = async (name, args) => JSON.parse((await client.callTool({ name, arguments: args })).content[0].text);
    return { client, use, names: (await client.listTools()).tools.map((tool) => tool.name) };
  };
  const titles = (items) => items.map((item) => item.title);

  const reader = await connect();
  assert.deepEqual(reader.names, ["search", "read", "list"]);
  assert.deepEqual(titles(await reader.use("search", { text: "heron", all_workspaces: true })), ["Birds"]);
  assert.deepEqual(titles(await reader.use("list", {})), ["Birds"]);
  assert.equal((await reader.use("read", { id })).body, "heron");
  assert.equal((await reader.client.callTool({ name: "read", arguments: { id: "nothing" } })).isError, true);
  await assert.rejects(reader.use("save_fact", { text: "No" }));

  const writer = await connect("--allow-writes");
  await writer.use("save_fact", { text: "Herons fish" });
  await writer.use("save_document", { title: "Notes", body: "text" });
  assert.deepEqual(await ada.titles(), ["Birds", "Herons fish", "Notes"]);
});
