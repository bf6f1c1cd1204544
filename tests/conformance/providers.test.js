// The three protocols, against a mock that this project did not write.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { LLMock } from "@copilotkit/aimock";
import { person, scratch, until } from "./people.js";

async function withMock(t, api) {
  const mock = new LLMock({ port: 0, host: "127.0.0.1", chunkSize: 3 });
  await mock.start();
  t.after(() => mock.stop());
  const ada = await person(scratch(), "Ada");
  await ada("provider", "add", "mock", "--api", api, "--url", mock.url, "--key-stdin", { input: "sk-test\n" });
  const ask = (text, ...more) => ["ask", text, "--provider", "mock", "--model", "test-model", ...more];
  return { mock, ada, ask };
}

for (const api of ["openai", "anthropic", "gemini"]) {
  test(`${api}: streams, continues, calls a tool, and keeps a reply that is cut`, async (t) => {
    const { mock, ada, ask } = await withMock(t, api);
    mock.onMessage("greet", { content: "Hé 🙂🙂🙂 there", reasoning: "Be kind" });
    mock.onMessage("cut", { content: "The first words and many more" }, { truncateAfterChunks: 5, latency: 20 });
    mock.on({ userMessage: "find", hasToolResult: true }, { content: "Found it" });
    mock.on({ userMessage: "find" }, { toolCalls: [{ name: "search_items", arguments: '{"text":"heron"}' }] });

    assert.equal((await ada.run(...ask("greet"))).out, "Hé 🙂🙂🙂 there\n");
    const context = await ada("add", "context", "--title", "Birds", { input: "A heron fishes" });
    const { conversation } = await ada(...ask("greet", "--context", context.id));
    assert.match(JSON.stringify(mock.getLastRequest().body), /A heron fishes/);
    assert.equal((await ada("show", conversation)).messages[1].reasoning, "Be kind");

    assert.equal((await ada(...ask("find", "--tools", "refuse"))).text, "Found it");
    assert.match(JSON.stringify(mock.getLastRequest().body.messages.at(-1)), /Birds/);

    assert.equal((await ada.refusal(...ask("cut", "--conversation", conversation))).code, "provider");
    const { text, status } = (await ada("show", conversation)).messages[3];
    assert.ok(text && "The first words".startsWith(text), text);
    assert.equal(status, "interrupted");

    mock.nextRequestError(429);
    assert.equal((await ada(...ask("greet"))).text, "Hé 🙂🙂🙂 there");
    mock.nextRequestError(401);
    assert.match((await ada.refusal(...ask("greet"))).message, /API key/);
  });
}

test("a chat completes a call through an MCP server, and only when allowed", async (t) => {
  const { mock, ada, ask } = await withMock(t, "openai");
  const command = JSON.stringify(process.execPath) + " " + JSON.stringify(join(import.meta.dirname, "adder.js"));
  assert.deepEqual((await ada("mcp-server", "add", "sums", command)).tools, ["add"]);
  mock.on({ hasToolResult: true }, (request) => ({ content: request.messages.at(-1).content }));
  mock.on({ userMessage: "sum" }, { toolCalls: [{ name: "sums__add", arguments: '{"a":40,"b":2}' }] });
  assert.equal((await ada(...ask("sum", "--tools", "allow"))).text, "42, and no key file");
  assert.match((await ada(...ask("sum", "--tools", "ask"))).text, /did not allow/);
  await ada("mcp-server", "add", "sums", command, "--trusted");
  assert.equal((await ada(...ask("sum", "--tools", "ask"))).text, "42, and no key file");
});

test("a reply survives a crash as far as it got", async (t) => {
  const server = createServer((_, response) =>
    response.write('data: {"choices":[{"delta":{"content":"So far"}}]}\n\n'),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const ada = await person(scratch(), "Ada");
  await ada(
    "provider",
    "add",
    "slow",
    "--api",
    "openai",
    "--url",
    `http://127.0.0.1:${server.address().port}`,
    "--untested",
  );
  const asking = ada.start("ask", "Go on", "--model", "any");
  const reply = async () => {
    const [chat] = await ada("list");
    return chat && (await ada("show", chat.id)).messages[1];
  };
  await until("the text is saved", async () => (await reply())?.text);
  assert.equal((await reply()).status, "streaming");
  asking.kill("SIGKILL");
  await once(asking, "exit");
  const { text, status } = await reply();
  assert.deepEqual([text, status], ["So far", "interrupted"]);
});
