// What a person does with a chat: its own model, continuing, editing, deleting, comparing, and a temporary one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addVendor, each, WIRES, withVendor } from "./vendors/index.js";

const texts = (messages) => messages.map((message) => message.text);

async function withTwo(t) {
  const { ada, mock: hosted } = await withVendor(t, "Anthropic");
  await ada("settings", "set", "provider", "Anthropic");
  return { ada, hosted, local: await addVendor(t, ada, "llama.cpp") };
}

test("a pinned chat keeps its model, sampling and tools", async (t) => {
  const { ada, hosted, local } = await withTwo(t);
  const { conversation } = await ada("ask", "A secret", ...local.flags, "--pin");
  await ada("chat", conversation, "--temperature", "0.25", "--thinking", "off", "--tools", "on");
  assert.deepEqual((await ada("ask", "More", "--conversation", conversation)).warnings, []);
  assert.deepEqual([local.last().temperature, local.last().thinking, hosted.accepted], [0.25, "off", []]);
  const { pinned, model, tools } = await ada("chat", conversation);
  assert.deepEqual([pinned, model.provider, tools], [true, "llama.cpp", true]);

  await ada("ask", "Another chat");
  assert.doesNotMatch(hosted.last().text, /secret/);
  assert.equal((await ada("chat", conversation, "--unpin")).pinned, false);
});

test("an unpinned chat uses the default, and warns once that another provider gets its history", async (t) => {
  const { ada, hosted, local } = await withTwo(t);
  const { conversation } = await ada("ask", "A secret", ...local.flags);
  assert.match((await ada.run("ask", "More", "--conversation", conversation)).err, /Anthropic/);
  assert.match(hosted.last().text, /secret/);
  assert.deepEqual((await ada("ask", "Yet more", "--conversation", conversation)).warnings, []);
});

for (const isUsed of [true, false]) {
  test(`a local chat whose provider is gone is not sent to a hosted model, ${isUsed ? "used before" : "never used"}`, async (t) => {
    // Every mock is on this computer, so the hosted model is one that Ollama relays.
    const { ada, mock: hosted } = await withVendor(t, "Ollama", {
      id: "large:cloud",
      remote_host: "https://cloud.example",
    });
    if (isUsed) await ada("ask", "Hello");
    const local = await addVendor(t, ada, "llama.cpp");
    const { conversation } = await ada("ask", "A secret", ...local.flags);
    await ada("chat", conversation, ...local.flags);
    await ada("provider", "remove", "llama.cpp");
    await ada.refusal("ask", "More", "--conversation", conversation);
    assert.ok(!hosted.accepted.some((request) => request.text.includes("secret")));
    assert.equal((await ada("chat", conversation)).missing_model, "test-model");
  });
}

test("a pinned chat and the default follow a provider that is renamed", async (t) => {
  const { ada, hosted, local } = await withTwo(t);
  const { conversation } = await ada("ask", "A secret", ...local.flags, "--pin");
  await ada("provider", "edit", "llama.cpp", "--rename", "Laptop");
  await ada("provider", "edit", "Anthropic", "--rename", "Work");
  assert.deepEqual((await ada("ask", "More", "--conversation", conversation)).warnings, []);
  await ada("ask", "Another chat");
  assert.deepEqual([local.accepted.length, hosted.accepted.length], [2, 1]);
});

const LENGTH = { "OpenAI Responses": "max_output_tokens", Anthropic: "max_tokens", Gemini: "MAX_TOKENS" };

each("a reply is continued in place", [...WIRES, "Mistral", "llama.cpp"], async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  mock.say({ text: "Once upon", end: LENGTH[vendor] ?? "length" }, { text: " a time." });
  const { conversation, message } = await ada("ask", "Tell a story");
  await ada("ask", "--conversation", conversation, "--continue", message);
  assert.match(mock.last().text, /Tell a story.*Once upon/s);
  const all = await ada.messages(conversation);
  assert.deepEqual([texts(all), all[1].id, all[1].unfinished], [["Tell a story", "Once upon a time."], message, false]);
  assert.deepEqual([all[1].notices, mock.refused], [[], []]);
});

test("a failure to continue loses none of the reply", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  mock.say({ text: "Once upon", end: "length" }, { status: 402, body: {} });
  const { conversation, message } = await ada("ask", "Tell a story");
  await ada.refusal("ask", "--conversation", conversation, "--continue", message);
  const { text, unfinished } = (await ada.messages(conversation))[1];
  assert.deepEqual([text, unfinished], ["Once upon", true]);
});

test("the model sees a reply as it was edited, and no message that was deleted", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp");
  mock.say({ text: "Lyon" }, { text: "Rome" });
  const { conversation, message } = await ada("ask", "France?");
  await ada("ask", "Italy?", "--conversation", conversation);
  await ada("message", "edit", conversation, message, "Paris");
  const [, edited, question] = await ada.messages(conversation);
  assert.deepEqual([edited.text, edited.edited], ["Paris", true]);

  await ada("message", "delete", conversation, question.id);
  await ada("ask", "Spain?", "--conversation", conversation);
  assert.match(mock.last().text, /^(?!.*(Lyon|Italy)).*France.*Paris.*Spain/s);
  assert.doesNotMatch(JSON.stringify([await ada("show", conversation), await ada("search", "Italy")]), /Italy/);
  await ada("message", "restore", conversation, question.id);
  assert.deepEqual(texts(await ada.messages(conversation)), ["France?", "Paris", "Italy?", "Rome", "Spain?", "Fine."]);
});

test("another model answers the same question, and either answer can be kept", async (t) => {
  const { ada, hosted, local } = await withTwo(t);
  local.say({ text: "Lyon" });
  hosted.say({ text: "Paris" });
  const { conversation, message } = await ada("ask", "France?", ...local.flags, "--pin");
  const [question] = await ada.messages(conversation);
  const other = await ada("ask", "--conversation", conversation, "--parent", question.id, ...hosted.flags);
  assert.match(other.warnings.join(), /Anthropic/);
  assert.doesNotMatch(hosted.last().text, /Lyon/);
  assert.deepEqual(texts(await ada("message", "compare", conversation, other.message)), ["Lyon", "Paris"]);
  assert.match((await ada.run("message", "compare", conversation, message)).out, /Lyon.*Paris/s);
  assert.equal((await ada("chat", conversation, "--branch", message)).model.provider, "llama.cpp");
  assert.deepEqual(texts(await ada.messages(conversation)), ["France?", "Lyon"]);
});

test("a temporary chat has its history, recalls nothing, and leaves no trace", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  await ada("memory", "save", "Herons nest in colonies");
  for (const setting of ["memory", "model_titles", "chat_tools"]) await ada("settings", "set", setting, "true");
  const held = async () => [
    await ada("list"),
    await ada("memory", "list"),
    await ada("trash", "list"),
    (await ada("verify")).digest,
  ];
  const before = await held();
  mock.say({ text: "In trees." }, { text: "Twelve." });
  const { out } = await ada.run("temporary", { input: "Where do herons nest?\nHow many?\n" });
  assert.match(out, /In trees\..*Twelve\./s);
  assert.match(mock.last().text, /^(?!.*colonies).*herons.*In trees.*How many/s);
  assert.equal((await ada("ask", "--temporary", "Read it", "--attach", ada.file("note.txt", "Otters"))).text, "Fine.");
  assert.match(mock.last().text, /Otters/);
  assert.deepEqual(
    mock.accepted.map((request) => request.tools),
    [[], [], []],
  );
  assert.deepEqual(await held(), before);
});
