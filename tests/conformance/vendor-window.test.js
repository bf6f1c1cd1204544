// Everything is fitted to the model's real window, nothing is cut without a notice, and a prompt's start stays the same.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertTold, each, EVERY, WIRES, withVendor } from "./vendors/index.js";

const SMALL = { window: 4096 };
const CUT = /window|left out|cut|short|fit/i;
const prose = (tokens) => "the tide came in. ".repeat(tokens / 4.5);
const digits = (tokens) => "3141592653,".repeat(tokens / 10.25);

const LISTING = ["Anthropic", "Gemini", "Mistral", "OpenRouter", "Together", "llama.cpp", "Ollama"];

each("a window that the server reports is never exceeded by a history", LISTING, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor, SMALL);
  mock.say({ text: prose(1500) }, { text: prose(1500) });
  const { conversation } = await ada("ask", `Oldest ${prose(1000)}`);
  await ada("ask", `Middle ${prose(300)}`, "--conversation", conversation);
  await assertTold(ada, await ada("ask", "Newest", "--conversation", conversation), CUT);
  assert.ok(mock.last().text.includes(`Middle ${prose(300)}`) && mock.last().text.includes("Newest"));
  assert.deepEqual(mock.refused, []);
});

each("an attachment of digits is fitted, whether or not the server reports a window", EVERY, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor, SMALL);
  const first = await ada("ask", "Sum the column", "--attach", ada.file("numbers.csv", digits(7000)));
  await assertTold(ada, first, CUT);
  assert.match(mock.last().text, /Sum the column/);
  assert.ok(mock.last().tokens > SMALL.window / 4, `Only ${mock.last().tokens} tokens were sent`);
  assert.equal((await ada("ask", "Thanks", "--conversation", first.conversation)).text, "Fine.");
});

each("what fits is sent whole, with no notice", ["Ollama", "llama.cpp", "OpenAI"], async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  const text = `Opening ${digits(6500)} Closing`;
  assert.deepEqual((await ada("ask", "Sum it", "--attach", ada.file("numbers.csv", text))).warnings, []);
  assert.ok(mock.last().text.includes(text));
});

test("Ollama is told to refuse a long prompt, not to cut it", async (t) => {
  const { ada, mock } = await withVendor(t, "Ollama");
  await ada("ask", "Hello");
  const { route, body } = mock.last();
  assert.deepEqual([route, body.truncate, body.shift], ["/api/chat", false, false]);
});

test("a window that a refusal gave is remembered", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI", SMALL);
  await ada("ask", prose(6000));
  const refusals = mock.refused.length;
  await assertTold(ada, await ada("ask", prose(6000)), CUT);
  assert.deepEqual(mock.refused.slice(refusals), []);
});

test("a server that is started again with a larger window is not held to the old one", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp", SMALL);
  await assertTold(ada, await ada("ask", digits(6000)), CUT);
  mock.model.window = 32_768;
  assert.deepEqual((await ada("ask", digits(6000))).warnings, []);
});

const TOO_LARGE = {
  "a message": (_, text) => [`${text} What then?`],
  "a context": async (ada, text) => ["What then?", "--context", await ada.document("Log", text)],
  "a tool's result": (_, text, mock) => {
    mock.say({ calls: [["query_tables", { sql: `select '${text.slice(0, 8)}' || hex(zeroblob(4500))` }]] });
    return ["What then?", "--tools", "allow"];
  },
};

const PARTS = Object.keys(TOO_LARGE).flatMap((what) => ["Anthropic", "Ollama"].map((vendor) => [vendor, what]));

each("one part that is larger than the window is shortened", PARTS, async (t, vendor, what) => {
  const { ada, mock } = await withVendor(t, vendor, SMALL);
  const answer = await ada("ask", ...(await TOO_LARGE[what](ada, `Opening ${prose(9000)}`, mock)));
  assert.equal(answer.text, "Fine.");
  assert.match(mock.last().turns.at(-1).text + mock.last().system, /Opening/);
  assert.match(mock.last().text, /What then\?/);
  await assertTold(ada, answer, CUT);
});

each("a round of tools that fills the window pushes history out", WIRES, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor, { window: 8192 });
  const read = { calls: [["read_item", { id: await ada.document("Log", prose(2500)) }]] };
  const { conversation } = await ada("ask", `Oldest ${prose(3000)}`);
  mock.say(read, read, read);
  const answer = await ada("ask", "Read", "--conversation", conversation, "--tools", "allow");
  assert.equal(answer.text, "Fine.");
  await assertTold(ada, answer, CUT);
});

test("agents and routines fit the window, say so, and obey the sampling settings", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp", SMALL);
  await ada("settings", "set", "sampling", '{"temperature": 0.25}');
  const { id: chat } = await ada("add", "conversation", "--title", "Long");
  for (const word of ["Oldest", "Middle", "Newest"]) await ada("say", chat, `${prose(2000)} ${word}`);
  mock.say({ text: '{"rating": 80, "message": "Look"}' }, { text: prose(2500) }, { text: prose(2500) });
  await ada("agent", "run", (await ada("agent", "save", "--title", "A", "--body", "Watch")).id, chat);
  assert.match(mock.last().text, /Watch.*Newest/s);
  await ada("routine", "run", (await ada("routine", "save", "--title", "R", "--body", "One\n---\nTwo\n---\nThree")).id);
  const jobs = (await ada("jobs")).map((job) => `${job.status} ${CUT.test(job.notices)}`);
  assert.deepEqual(jobs, ["done true", "done true"]);
  assert.deepEqual(
    mock.accepted.map((request) => request.temperature),
    [0.25, 0.25, 0.25, 0.25],
  );
});

each(
  "an agent does not rewrite a document that the model cannot read whole",
  ["llama.cpp", "OpenAI"],
  async (t, vendor) => {
    const { ada } = await withVendor(t, vendor, SMALL);
    const [{ conversation }, plan] = [await ada("ask", "Hello"), await ada.document("Plan", digits(5000))];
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
    await ada.run("agent", "run", agent.id, conversation);
    assert.ok((await ada.body(plan)) === digits(5000), "The document was changed");
    assert.equal((await ada("jobs"))[0].status, "failed");
  },
);

each(
  "Claude may write as much as its list says",
  [
    ["Anthropic", 64_000],
    ["Older Claude", 4096],
  ],
  async (t, vendor, output) => {
    const { ada, mock } = await withVendor(t, vendor, { output });
    await ada("ask", "Hello", "--thinking", "high");
    assert.deepEqual([mock.last().longest, mock.refused], [output, []]);
  },
);

each(
  "a second turn starts with all of the first, though each recalls something else",
  [...WIRES, "OpenRouter"],
  async (t, vendor) => {
    const { ada, mock } = await withVendor(t, vendor);
    await ada("memory", "save", "Herons nest in colonies");
    await ada("memory", "save", "Otters sleep in holts");
    const { conversation } = await ada("ask", "Where do herons nest?");
    await ada("ask", "Where do otters sleep?", "--conversation", conversation);
    const [first, second] = mock.accepted;
    assert.match(first.text, /colonies/);
    assert.match(second.text, /holts/);
    assert.equal(second.text.slice(0, first.text.length), first.text);
    assert.equal(/"cache_control"/.test(JSON.stringify(second.body)), ["Anthropic", "OpenRouter"].includes(vendor));
  },
);

test("what was recalled for an earlier turn is not sent again once it is deleted", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp");
  const fact = await ada("memory", "save", "Herons nest in colonies");
  const { conversation } = await ada("ask", "Where do herons nest?");
  await ada("rm", fact.id);
  await ada("ask", "Thanks", "--conversation", conversation);
  assert.deepEqual(
    mock.accepted.map((request) => request.text.includes("colonies")),
    [true, false],
  );
});
