// Editing a provider, and its own headers, which are as secret as its key.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { VENDORS, withVendor } from "./vendors/index.js";
import { KEY, serveVendor } from "./vendors/server.js";

const [TEAM, GATE] = ["team-secret-4711", "gate-secret-0815"];

async function withHeaders(t) {
  const { ada, mock } = await withVendor(t, "OpenAI", {}, { GATE });
  const edited = await ada("provider", "edit", "OpenAI", "--header", `X-Team: ${TEAM}`, "--header-env", "X-Gate=GATE");
  return { ada, mock, edited };
}

test("an edit keeps what it does not name", async (t) => {
  const { ada, mock } = await withHeaders(t);
  const sent = async () => (await ada("ask", "Hello"), ["x-team", "x-gate"].map((name) => mock.last().headers[name]));
  assert.deepEqual(await sent(), [TEAM, GATE]);
  await ada("provider", "edit", "OpenAI", "--remove-header", "x-team");
  assert.deepEqual(await sent(), [undefined, GATE]);
  await ada.refusal("provider", "edit", "OpenAI", "--key-stdin", { input: "sk-wrong" });
  await ada.refusal("provider", "edit", "OpenAI", "--header", "Not a name: x");
  assert.deepEqual(await sent(), [undefined, GATE]);
});

test("a header's value is in no answer, error, export or file", async (t) => {
  const { ada, mock, edited } = await withHeaders(t);
  assert.deepEqual(edited.headers.map((name) => name.toLowerCase()).sort(), ["x-gate", "x-team"]);
  mock.say({ status: 403, body: { error: { message: `X-Team ${TEAM} may not pass "${GATE}".` } } });
  const shown = [edited, await ada.refusal("ask", "Hello"), await ada.messages(await ada.chat())];
  for (const command of ["provider list", "settings list", "ask Hello --preview"])
    shown.push(await ada(...command.split(" ")));
  await ada("export", "--out", ada.path("exported"));
  const files = readdirSync(ada.path(""), { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
  shown.push(...files.map((file) => readFileSync(join(file.parentPath, file.name), "latin1")));
  for (const secret of [TEAM, GATE, KEY]) assert.ok(!JSON.stringify(shown).includes(secret), secret);
});

test("the key and the headers do not follow a provider to another host", async (t) => {
  const { ada } = await withHeaders(t);
  const heard = [];
  const other = await serveVendor(t, { ...VENDORS.OpenAI, admit: (headers) => heard.push(headers) });
  const move = ["provider", "edit", "OpenAI", "--url", other.url, "--key-stdin"];
  assert.equal((await ada.refusal(...move.slice(0, -1))).code, "invalid");
  assert.equal((await ada.refusal(...move, { input: "sk-other" })).code, "invalid");
  await ada(...move, "--remove-header", "X-Team", "--header", "X-Gate: open", { input: "sk-other" });
  await ada("ask", "Hello");
  assert.equal(other.last().headers["x-gate"], "open");
  for (const secret of [TEAM, GATE, KEY]) assert.ok(!JSON.stringify(heard).includes(secret), secret);
});
