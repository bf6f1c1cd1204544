// Retries, errors, addresses and lists of models.
import assert from "node:assert/strict";
import { test } from "node:test";
import { png } from "./vendors/images.js";
import { each, EVERY, newcomer, VENDORS, withVendor } from "./vendors/index.js";
import { event } from "./vendors/rules.js";
import { serveVendor } from "./vendors/server.js";

const OVERLOADED = event({ type: "error", error: { type: "overloaded_error", message: "Overloaded" } });
const STARTED = event({ type: "message_start", message: { usage: { input_tokens: 1 } } });
const LOADING = { status: 503, body: { error: { message: "Loading model", type: "unavailable_error", code: 503 } } };

const PASSING = [
  ["Anthropic", { stream: STARTED + OVERLOADED }],
  ["Anthropic", { status: 529, body: { type: "error", error: { type: "overloaded_error", message: "Overloaded" } } }],
  ["OpenAI", { drop: true }],
  ["Ollama", { drop: true }],
  ["llama.cpp", LOADING, LOADING, LOADING],
];

each("a failure before any output is retried", PASSING, async (t, vendor, ...failures) => {
  const { ada, mock } = await withVendor(t, vendor);
  mock.say(...failures);
  assert.equal((await ada("ask", "Hello")).text, "Fine.");
});

each("a server's passing fault is not taken for a refusal", ["OpenAI", "OpenAI Responses"], async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  await ada("ask", "Hello", "--thinking", "high");
  const message =
    "An error occurred while processing your request. Please include the request ID req_1 in your message.";
  mock.say({ status: 500, body: { error: { message, type: "server_error" } } });
  assert.deepEqual((await ada("ask", "Hello", "--thinking", "high")).warnings, []);
  await ada("ask", "Hello", "--thinking", "high");
  assert.deepEqual(mock.last().body, mock.accepted[0].body);
});

test("a failure after some output is not retried, and keeps the output", async (t) => {
  const { ada, mock } = await withVendor(t, "Anthropic");
  const some = event({ type: "content_block_start", index: 0, content_block: { type: "text", text: "So far" } });
  mock.say({ stream: STARTED + some + OVERLOADED });
  await ada.refusal("ask", "Hello");
  assert.deepEqual([(await ada.messages(await ada.chat()))[1].text, mock.accepted.length], ["So far", 1]);
});

test("a short Retry-After is obeyed, and a long one is shown", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  const limited = (seconds) => ({
    status: 429,
    headers: { "retry-after": seconds },
    body: { error: { message: "Slow down" } },
  });
  let opens;
  mock.say(
    () => ((opens = Date.now() + 1000), limited(1)),
    () => (Date.now() < opens ? limited(3600) : { text: "In time." }),
    limited(1800),
  );
  assert.equal((await ada("ask", "Hello")).text, "In time.");
  assert.match((await ada.refusal("ask", "Hello")).message, /30 minutes|1,?800/);
});

test("OpenRouter's real reason is shown", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenRouter");
  const raw = JSON.stringify({ error: { message: "This region is closed" } });
  mock.say({ status: 403, body: { error: { code: 403, message: "Provider returned error", metadata: { raw } } } });
  assert.match((await ada.refusal("ask", "Hello")).message, /This region is closed/);
});

each(
  "a wrong key's error names the provider and the cause, and loses nothing",
  ["OpenAI", "Azure OpenAI", "Anthropic", "Gemini", "Gemini compatible"],
  async (t, vendor) => {
    const [ada, mock] = [await newcomer(), await serveVendor(t, VENDORS[vendor])];
    const provider = ["Work", "--api", VENDORS[vendor].api, "--url", mock.url, "--key-stdin"];
    await ada("provider", "add", ...provider, "--untested", { input: "sk-wrong-9876543210" });
    const { code, message } = await ada.refusal(
      "ask",
      "Typed with care",
      "--provider",
      "Work",
      "--model",
      mock.model.id,
    );
    assert.equal(code, "provider");
    assert.match(message, /^Work(?!.*sk-wrong).*API key/s);
    const [question, reply] = await ada.messages(await ada.chat());
    assert.deepEqual([question.text, reply.error], ["Typed with care", message]);
  },
);

each(
  "the list holds the models that can chat",
  EVERY.filter((vendor) => vendor !== "Azure OpenAI"),
  async (t, vendor) => {
    const { mock } = await withVendor(t, vendor);
    assert.deepEqual(
      [mock.added.models.map((id) => id.replace("models/", "")), mock.added.warnings],
      [[mock.model.id], []],
    );
  },
);

test("a new Ollama has no models, which is no wrong address", async (t) => {
  const { ada, mock } = await withVendor(t, "Ollama", { isNew: true });
  assert.doesNotMatch(mock.added.warnings.join(), /address/);
  assert.deepEqual(await ada("provider", "models", "Ollama"), []);
});

test("Azure takes the whole address that its portal shows", async (t) => {
  const { ada, mock } = await withVendor(t, "Azure OpenAI");
  assert.doesNotMatch(mock.added.warnings.join(), /address|not found/i);
  await ada("provider", "edit", "Azure OpenAI", "--url", mock.url.replace("?", "/chat/completions?"));
  assert.equal((await ada("ask", "Hello")).text, "Fine.");
});

test("a reply of an image alone is no failure, and the chat goes on", async (t) => {
  const { ada, mock } = await withVendor(t, "Gemini");
  mock.say({ parts: [{ inlineData: { mimeType: "image/png", data: png(8, 8).toString("base64") } }] });
  const { conversation } = await ada("ask", "Draw a dot");
  assert.equal((await ada.messages(conversation))[1].attachments.length, 1);
  assert.equal((await ada("ask", "Thanks", "--conversation", conversation)).text, "Fine.");
});
