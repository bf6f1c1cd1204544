import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { binary } from "../../ui/tests/programs.js";
import { scratch, team } from "./people.js";

async function connect(t, someone, ...flags) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(
    new StdioClientTransport({ command: binary("coterie"), args: ["-w", "team", "mcp", ...flags], env: someone.env }),
  );
  t.after(() => client.close());
  const use = async (name, args) => JSON.parse((await client.callTool({ name, arguments: args })).content[0].text);
  return { client, use, names: (await client.listTools()).tools.map((tool) => tool.name) };
}

test("the official MCP client reads one workspace, and writes only with the flag", async (t) => {
  const [ada] = await team(scratch());
  const { id } = await ada("add", "document", "--title", "Birds", { input: "heron" });
  await ada("-w", "personal", "add", "document", "--title", "Diary", { input: "heron" });
  const titles = (items) => items.map((item) => item.title);

  const reader = await connect(t, ada);
  assert.deepEqual(reader.names, ["search", "recall", "read", "list"]);
  assert.deepEqual(titles(await reader.use("recall", { text: "What about the heron?" })), ["Birds"]);
  assert.deepEqual(titles(await reader.use("search", { text: "heron", all_workspaces: true })), ["Birds"]);
  assert.deepEqual(titles(await reader.use("list", {})), ["Birds"]);
  assert.equal((await reader.use("read", { id })).body, "heron");
  assert.equal((await reader.client.callTool({ name: "read", arguments: { id: "nothing" } })).isError, true);
  await assert.rejects(reader.use("save_fact", { text: "No" }));

  const writer = await connect(t, ada, "--allow-writes");
  await writer.use("save_fact", { text: "Herons fish" });
  await writer.use("save_document", { title: "Notes", body: "text" });
  assert.deepEqual(await ada.titles(), ["Birds", "Herons fish", "Notes"]);
});

test("a long result comes in pages that say how to go on, and that together hold all of it", async (t) => {
  const path = scratch();
  const [ada] = await team(path);
  const { client, use } = await connect(t, ada, "--allow-writes");
  async function pages(name, args) {
    const found = [];
    for (let page; found.length === 0 || page;) {
      const { content } = await client.callTool({ name, arguments: { ...args, page } });
      assert.ok(Buffer.byteLength(content[0].text) <= 40_000);
      found.push(JSON.parse(content[0].text));
      page = Number(content[1].text.match(/"page": (\d+)/)?.[1]);
    }
    assert.ok(found.length > 1);
    return found;
  }

  const body = Array.from({ length: 20_000 }, (_, line) => `${line} "鷺" \\ 🙂\n`).join("");
  const { id } = await use("save_document", { title: "Long", body });
  const parts = await pages("read", { id });
  assert.ok(parts.map((part) => part.body).join("") === body && parts.every((part) => part.title === "Long"));
  assert.equal((await client.callTool({ name: "read", arguments: { id, page: parts.length + 1 } })).isError, true);
  await assert.rejects(use("read", { id, page: 0 }));

  const texts = [...Array.from({ length: 150 }, (_, turn) => `Turn ${turn}.`), "word ".repeat(30_000) + "end", "Last"];
  const messages = texts.map((text, turn) => ({ uuid: `m${turn}`, sender: turn % 2 ? "assistant" : "human", text }));
  writeFileSync(path("conversations.json"), JSON.stringify([{ uuid: "c", name: "Talk", chat_messages: messages }]));
  await ada("import", path("conversations.json"));
  const [talk] = await use("list", { kind: "conversation" });
  const read = (await pages("read", { id: talk.id })).flatMap((part) => part.messages);
  assert.ok(read.map((message) => message.text).join("") === texts.join(""));

  for (let fact = 0; fact < 150; fact++) await use("save_fact", { text: `Heron ${fact} ${"wades ".repeat(20)}` });
  for (const [name, args] of [
    ["list", { kind: "fact" }],
    ["search", { text: "heron" }],
  ]) {
    const found = (await pages(name, { ...args, limit: 500 })).flat();
    assert.equal(new Set(found.map((item) => item.id)).size, 150);
  }
});
