// Tools and reasoning, in each vendor's form.
import assert from "node:assert/strict";
import { test } from "node:test";
import { THOUGHT } from "./vendors/completions.js";
import { addVendor, assertTold, each, EVERY, withVendor } from "./vendors/index.js";

const ROUNDS = [
  {
    text: "Looking.",
    calls: [
      ["search_items", { text: "census" }],
      ["list_items", {}],
    ],
  },
  { calls: [["create_item", { kind: "document", title: "Tally", text: "Twelve" }]] },
  { text: "There are twelve." },
];

each("two rounds of tools end in an answer, and the next turn knows of them", EVERY, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  await ada.document("Heron census", "Twelve");
  mock.say(...ROUNDS);
  const thinking = vendor === "Older Claude" ? ["--thinking", "low"] : [];
  const { conversation, text, warnings, usage } = await ada("ask", "How many?", "--tools", "allow", ...thinking);
  assert.deepEqual([text, warnings], ["Looking.\n\nThere are twelve.", []]);
  assert.deepEqual(usage, { input: mock.accepted.reduce((sum, it) => sum + it.tokens, 0), output: 21 });
  assert.match(mock.last().text, /tool: .*Heron census/);
  const { tools } = (await ada.messages(conversation))[1];
  assert.deepEqual(
    tools.map((use) => use.name),
    ["search_items", "list_items", "create_item"],
  );
  assert.deepEqual(JSON.parse(tools[0].arguments), { text: "census" });

  await ada("ask", "What did you do?", "--conversation", conversation, "--tools", "allow");
  for (const known of [/search_items/, /census/, /create_item/, /Tally/]) assert.match(mock.last().text, known);
  assert.deepEqual(mock.refused, []);
});

test("a chat in which one vendor called tools goes on with the others", async (t) => {
  const { ada, mock } = await withVendor(t, "Anthropic");
  mock.say(...ROUNDS);
  const { conversation } = await ada("ask", "How many?", "--tools", "allow");
  for (const vendor of ["Gemini", "DeepSeek", "Mistral", "OpenAI Responses", "llama.cpp"]) {
    const other = await addVendor(t, ada, vendor);
    other.say(ROUNDS[0]);
    await ada("ask", "Check", "--conversation", conversation, "--tools", "allow", ...other.flags);
    assert.deepEqual(other.refused, [], vendor);
  }
});

each(
  "a model that takes tools only on the Responses API gets them there",
  ["OpenAI", "Azure v1"],
  async (t, vendor) => {
    const { ada, mock } = await withVendor(t, vendor, { toolsNeedResponses: true });
    mock.say(...ROUNDS);
    assert.match((await ada("ask", "How many?", "--tools", "allow")).text, /twelve/);
    assert.ok(mock.last().body.input.some((item) => item.encrypted_content));
    await ada("ask", "Another chat", "--tools", "allow");
    assert.equal(mock.refused.length, 1);
    for (const { route, body } of mock.accepted) {
      assert.deepEqual([route.endsWith("/v1/responses"), body.store], [true, false]);
      // Strict is the default there, and makes the model fill in every optional argument.
      assert.ok(body.tools.every((tool) => tool.strict === false));
    }
  },
);

const HIDES_REASONING = ["OpenAI", "Azure OpenAI", "Azure v1", "Gemini compatible"];

each(
  "thinking can be given an effort, and turned off",
  [...EVERY, ["Gemini", { budgetOnly: true }]],
  async (t, vendor, traits) => {
    const { ada, mock } = await withVendor(t, vendor, traits);
    const { conversation, text } = await ada("ask", "Hello", "--thinking", "high");
    assert.equal(text, "Fine.");
    assert.ok(![undefined, "off", "low"].includes(mock.last().thinking), `Thinking was ${mock.last().thinking}`);
    await ada("ask", "Again", "--conversation", conversation, "--thinking", "off");
    assert.equal(mock.last().thinking ?? (vendor === "Older Claude" && "off"), "off");
    const [, high, , off] = await ada.messages(conversation);
    assert.deepEqual([high.reasoning, off.reasoning], [HIDES_REASONING.includes(vendor) ? null : THOUGHT, null]);
  },
);

each("reasoning is shown without being asked for", ["Gemini", "Anthropic", "OpenAI Responses"], async (t, vendor) => {
  const { ada } = await withVendor(t, vendor);
  assert.equal((await ada.messages((await ada("ask", "Hello")).conversation))[1].reasoning, THOUGHT);
});

const CANNOT = [
  ...["OpenAI", "OpenAI Responses", "Gemini", "Mistral", "Ollama"].map((vendor) => [vendor, { thinks: false }, "high"]),
  ...["OpenAI Responses", "Gemini", "OpenRouter"].map((vendor) => [vendor, { mustThink: true }, "off"]),
  ["Anthropic", { modes: ["adaptive"] }, "off"],
];

each("a choice of thinking that the model does not have is a notice", CANNOT, async (t, vendor, traits, thinking) => {
  const { ada } = await withVendor(t, vendor, traits);
  assert.deepEqual((await ada("ask", "Nothing was chosen")).warnings, []);
  await assertTold(ada, await ada("ask", "Hello", "--thinking", thinking), /think|reason/i);
});

const NEARLY = [
  ["OpenAI Responses", { unverified: true }, "high", "high"],
  ["Anthropic", { modes: ["adaptive", "between_tools"] }, "off", "off"],
  ["Older Claude", {}, "high", "on", "--temperature=0.5"],
  ["Older Claude", {}, "high", "any", "--max-tokens=500"],
  ["Mistral", {}, "low", "any"],
];

each("thinking survives the vendor's other rules", NEARLY, async (t, vendor, traits, chosen, expected, ...more) => {
  const { ada, mock } = await withVendor(t, vendor, traits);
  assert.equal((await ada("ask", "Hello", "--thinking", chosen, ...more)).text, "Fine.");
  if (expected === "on") assert.ok(mock.last().thinking >= 1024);
  else if (expected !== "any") assert.equal(mock.last().thinking, expected);
});

test("the model is told the date and the zone", async (t) => {
  const timeZone = "Pacific/Kiritimati";
  const { ada, mock } = await withVendor(t, "OpenAI", {}, { TZ: timeZone });
  const today = () =>
    ["en-CA", "en-GB"].map((locale) =>
      new Date().toLocaleDateString(locale, { timeZone, dateStyle: locale === "en-CA" ? "short" : "long" }),
    );
  const before = today();
  await ada("ask", "What day is it?");
  await ada("routine", "run", (await ada("routine", "save", "--title", "R", "--body", "What day is it?")).id);
  for (const { text } of mock.accepted) {
    assert.ok(text.includes(timeZone) && [...before, ...today()].some((date) => text.includes(date)), text);
  }
});
