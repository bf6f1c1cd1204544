// A reply is whole only if the provider says so, and nothing less is written or run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { each, withVendor } from "./vendors/index.js";
import { event } from "./vendors/rules.js";

const BAD_ENDINGS = [
  ["OpenAI", { end: "length" }],
  ["OpenAI", { end: "content_filter" }],
  ["OpenAI", { end: "a_reason_of_next_year" }],
  ["OpenAI Responses", { end: "max_output_tokens" }],
  ["OpenAI Responses", { end: "failed" }],
  ["Anthropic", { end: "refusal" }],
  ["Anthropic", { end: "model_context_window_exceeded" }],
  ["Gemini", { end: "RECITATION" }],
  ["DeepSeek", { end: "insufficient_system_resource" }],
  ["Mistral", { end: "model_length" }],
  ["Ollama", { end: "length" }],
  ["Ollama", { drop: true }],
];

const ORIGINAL = "The whole plan, with its ending.";

each(
  "what a bad ending cuts short is kept in the chat, and goes nowhere else",
  BAD_ENDINGS,
  async (t, vendor, ending) => {
    const { ada, mock } = await withVendor(t, vendor);
    const cut = { text: "The whole", ...ending };
    mock.say({ ...cut, calls: [["create_item", { kind: "document", title: "Made", text: "Half" }]] });
    await ada.run("ask", "Write", "--tools", "allow");
    assert.deepEqual(await ada.titles(), ["Write"]);
    const chat = await ada.chat();
    const reply = (await ada.messages(chat))[1];
    assert.deepEqual([reply.text, reply.unfinished], ["The whole", true]);
    assert.ok(reply.error || reply.notices.length, "Nothing says why it ended");

    const plan = await ada.document("Plan", ORIGINAL);
    const agent = await ada(
      "agent",
      "save",
      "--title",
      "A",
      "--body",
      "Tidy",
      "--action",
      "document",
      "--target",
      plan,
    );
    const routine = await ada("routine", "save", "--title", "R", "--body", "Add to it", "--target", plan);
    mock.say(cut, cut);
    await ada.run("agent", "run", agent.id, chat);
    await ada.run("routine", "run", routine.id);
    assert.equal(await ada.body(plan), ORIGINAL);
    const statuses = (await ada("jobs")).map((job) => job.status);
    assert.deepEqual(statuses, ["failed", "failed"]);
  },
);

test("a stream that closes with no reason is kept, and marked as unfinished", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  mock.say({ stream: `${event({ choices: [{ delta: { content: "The whole" } }] })}data: [DONE]\n\n` });
  const { text, unfinished, warnings } = await ada("ask", "Write");
  assert.deepEqual([text, unfinished, warnings.length], ["The whole", true, 1]);
});

test("a model that has nothing to add once its tool has run has not failed", async (t) => {
  const { ada, mock } = await withVendor(t, "Anthropic");
  mock.say({ text: "I will make it.", calls: [["create_item", { kind: "document", title: "Made" }]] }, { text: "" });
  const { text, unfinished } = await ada("ask", "Write", "--tools", "allow");
  assert.deepEqual([text, unfinished, await ada.titles()], ["I will make it.", false, ["Made", "Write"]]);
});

test("Together's eos is a good ending", async (t) => {
  const { ada, mock } = await withVendor(t, "Together");
  mock.say({ text: "All of it.", end: "eos" });
  const { conversation, warnings } = await ada("ask", "Write");
  const { status, unfinished } = (await ada.messages(conversation))[1];
  assert.deepEqual([status, unfinished, warnings], ["complete", false, []]);
});

test("a routine's unfinished step is not added to a conversation, and no later step runs", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  const { id: log } = await ada("add", "conversation", "--title", "Log");
  const routine = await ada("routine", "save", "--title", "R", "--body", "One\n---\nTwo\n---\nThree", "--target", log);
  mock.say({ text: "First." }, { text: "Seco", end: "length" });
  await ada.run("routine", "run", routine.id);
  assert.ok(!(await ada.messages(log)).some((message) => message.text === "Seco"));
  assert.deepEqual([mock.accepted.length, (await ada("jobs"))[0].status], [2, "failed"]);
});

const HALF_CALLS = [
  ["OpenAI", "length"],
  ["OpenAI", "tool_calls"],
  ["OpenAI Responses", "max_output_tokens"],
  ["Anthropic", "max_tokens"],
];

each("half a tool call is not run, and the chat goes on", HALF_CALLS, async (t, vendor, end) => {
  const { ada, mock } = await withVendor(t, vendor);
  await ada.document("Heron census", "Twelve");
  mock.say({ calls: [["list_items", '{"kind": "remin']], end });
  await ada.run("ask", "Look", "--tools", "allow");
  assert.equal((await ada("ask", "Again", "--conversation", await ada.chat(), "--tools", "allow")).text, "Fine.");
  assert.ok(!mock.accepted.some((request) => request.text.includes("Heron census")));
});

const BLANKS = [
  ["OpenAI", ""],
  ["Gemini", null],
];

each("a blank for an optional argument changes nothing", BLANKS, async (t, vendor, blank) => {
  const { ada, mock } = await withVendor(t, vendor);
  const [id, folder] = [await ada.document("Plan", ORIGINAL), (await ada("add", "folder", "--title", "Box")).id];
  const filled = (name, given) => (request) => {
    const names = Object.keys(request.tools.find((tool) => tool.name === name).schema.properties);
    return { calls: [[name, { ...Object.fromEntries(names.map((name) => [name, blank])), ...given }]] };
  };
  mock.say(filled("change_item", { id, folder }), filled("list_items"));
  await ada("ask", "Move it", "--tools", "allow");
  const { title, body, parent } = await ada("show", id);
  assert.deepEqual([title, body, parent], ["Plan", ORIGINAL, folder]);
  assert.match(mock.last().turns.at(-1).text, /Plan/);
});

const LONG = `Teh start. ${"The tide came in. ".repeat(4000)}The end.`;
const lastResult = (request) => JSON.parse(request.turns.at(-1).text);

/** Has the model read an item page by page, and then give the reply `next`. */
function readThrough(mock, id, next) {
  const goOn = (request) => {
    const offset = Number(request.turns.at(-1).text.match(/"next_offset":(\d+)/)?.[1]);
    if (!offset) return next;
    mock.say(goOn);
    return { calls: [["read_item", { id, offset }]] };
  };
  mock.say({ calls: [["read_item", { id }]] }, goOn);
}

test("a long text is read in pages, and a typo in it is fixed with its end kept", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenRouter", { window: 128_000 });
  const id = await ada.document("Log", LONG);
  readThrough(mock, id, { calls: [["change_item", { id, old_text: "Teh", new_text: "The" }]] });
  await ada("ask", "Fix it", "--tools", "allow");
  const pages = mock.accepted.slice(1, -1).map((request) => lastResult(request).text);
  assert.ok(pages.length > 1 && pages.join("") === LONG, `${pages.length} pages do not make the text`);
  assert.ok((await ada.body(id)) === LONG.replace("Teh", "The"), "More than the typo was changed");
});

test("a text is not replaced by a model that has read only its first page", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  const id = await ada.document("Log", LONG);
  const rewrite = (request) => ({
    calls: [["change_item", { id, text: lastResult(request).text.replace("Teh", "The") }]],
  });
  mock.say({ calls: [["read_item", { id }]] }, rewrite);
  await ada("ask", "Fix it", "--tools", "allow");
  assert.ok((await ada.body(id)) === LONG, "The text was changed");
});

test("a text is not replaced by a model whose window could not hold the pages that it read", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp", { window: 16_384 });
  const id = await ada.document("Log", LONG);
  readThrough(mock, id, { calls: [["change_item", { id, text: "The start, and what I still see." }]] });
  await ada.run("ask", "Fix it", "--tools", "allow");
  assert.ok(mock.accepted.length > 4);
  assert.ok((await ada.body(id)) === LONG, "The text was changed");
});
