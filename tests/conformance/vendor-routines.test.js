// Routines with attachments and tools.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withVendor } from "./vendors/index.js";

const save = async (ada, ...more) => (await ada("routine", "save", "--title", "Digest", ...more)).id;

test("a routine reads what is attached, and its output is easy to find", async (t) => {
  const { ada, mock } = await withVendor(t, "Anthropic");
  const { id: folder } = await ada("add", "folder", "--title", "Notes");
  await ada("add", "document", "--title", "Birds", "--in", folder, { input: "Herons nest in colonies" });
  const style = await ada.document("Style", "Write in couplets");
  const id = await save(ada, "--body", "Where do herons nest?", "--context", style, "--context", folder);
  mock.say({ text: "High in the alders" });
  await ada("routine", "run", id);
  assert.match(mock.last().text, /couplets/);
  assert.match(mock.last().text, /colonies/);
  assert.deepEqual(mock.last().tools, []);
  assert.match((await ada.run("routine", "show", id)).out, /High in the alders/);
  assert.match(JSON.stringify(await ada("search", "alders")), new RegExp(id));
});

test("a routine's tools tell what changed and when, and change nothing", async (t) => {
  const { ada, mock } = await withVendor(t, "Gemini");
  const plan = await ada.document("Launch plan", "Lisbon");
  const id = await save(ada, "--body", "Summarise what changed this week", "--tools", "true");
  const changes = [
    ["change_item", { id: plan, text: "Porto" }],
    ["create_item", { kind: "document", title: "New" }],
  ];
  mock.say({ calls: [["list_items", {}]] }, { calls: changes }, { text: "The plan changed." });
  await ada("routine", "run", id);
  assert.match(mock.accepted[1].turns.at(-1).text, /Launch plan/);
  assert.match(mock.accepted[1].turns.at(-1).text, /\d{4}-\d\d-\d\d/);
  assert.deepEqual(
    mock.last().tools.filter((tool) => /^(create|change|set)_/.test(tool.name)),
    [],
  );
  assert.deepEqual([await ada.body(plan), await ada.titles()], ["Lisbon", ["Digest", "Launch plan"]]);
  const { status, output } = (await ada("routine", "show", id)).last_run;
  assert.deepEqual([status, output], ["done", "The plan changed."]);
});

test("a routine that never stops calling tools fails, and writes nothing", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  const log = await ada.document("Log", "So far");
  const id = await save(ada, "--body", "Look around", "--tools", "true", "--target", log);
  mock.say(...Array(100).fill({ text: "One moment.", calls: [["list_items", {}]] }));
  await ada.run("routine", "run", id);
  assert.deepEqual([await ada.body(log), (await ada("jobs"))[0].status], ["So far", "failed"]);
});
