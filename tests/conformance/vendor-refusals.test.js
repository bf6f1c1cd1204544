// No turn poisons a conversation: what a model refuses is adapted or left out, and the chat goes on.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { serve, until } from "./people.js";
import { GIF, png } from "./vendors/images.js";
import { assertTold, each, EVERY, WIRES, withVendor } from "./vendors/index.js";

each(
  "after an early failure, a crash and a Stop, the next message is answered",
  ["llama.cpp", "Mistral", "Anthropic", "Gemini"],
  async (t, vendor) => {
    const { ada, mock } = await withVendor(t, vendor);
    mock.say({ status: 402, body: { error: { message: "Pay first" } } }, { stall: true }, { stall: true });
    await ada.refusal("ask", "Alpha");
    const conversation = await ada.chat();
    const asking = ada.start("ask", "Bravo", "--conversation", conversation);
    await until("the second is sent", () => mock.accepted[1] ?? asking.exitCode);
    assert.deepEqual(mock.refused, []);
    asking.kill("SIGINT");
    await once(asking, "exit");

    const api = await serve(t, ada);
    const sending = api("POST", "/commands/chat.send", { conversation, text: "Charlie" });
    await until("the third is sent", () => mock.accepted[2]);
    await api("POST", "/commands/chat.stop", { id: conversation });
    assert.equal((await sending).body.stopped, true);

    assert.equal((await ada("ask", "Delta", "--conversation", conversation)).text, "Fine.");
    assert.match(mock.last().text, /Alpha.*Bravo.*Charlie.*Delta/s);
    assert.deepEqual(mock.refused, []);
  },
);

const BLIND = ["OpenAI", "OpenAI Responses", "DeepSeek", "Mistral", "OpenRouter", "llama.cpp", "Ollama"];

each("an image that the model cannot see is left out with a notice", BLIND, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor, { images: false });
  const first = await ada("ask", "What is this?", "--attach", ada.file("dot.png", png(8, 8)));
  await assertTold(ada, first, /image/i);
  const refusals = mock.refused.length;
  assert.equal((await ada("ask", "And now?", "--conversation", first.conversation)).text, "Fine.");
  assert.deepEqual([mock.last().images, mock.refused.length], [[], refusals]);
  assert.equal((await ada.messages(first.conversation))[0].attachments.length, 1);
});

const AWKWARD_IMAGES = {
  "wide.png": () => png(9000, 40),
  "heavy.png": () => png(1200, 1200, randomBytes),
  "moving.gif": () => GIF,
  "really-a-png.jpg": () => png(8, 8),
};

const CONVERTED = [
  ["Anthropic", "wide.png"],
  ["Anthropic", "heavy.png"],
  ["Anthropic", "really-a-png.jpg"],
  ["Gemini", "moving.gif"],
  ["Ollama", "moving.gif"],
];

each("an image is scaled or converted until the model takes it", CONVERTED, async (t, vendor, name) => {
  const { ada, mock } = await withVendor(t, vendor);
  await ada("ask", "What is this?", "--attach", ada.file(name, AWKWARD_IMAGES[name]()));
  assert.equal(mock.last().images.length, 1);
});

test("a damaged image does not end a chat, nor keep a good one from the model", async (t) => {
  const { ada, mock } = await withVendor(t, "Anthropic");
  const damaged = ada.file("damaged.png", png(9000, 40).subarray(0, 60));
  const first = await ada("ask", "What is this?", "--attach", damaged);
  await assertTold(ada, first, /image|damaged\.png/i);
  await ada("ask", "And this?", "--conversation", first.conversation, "--attach", ada.file("dot.png", png(8, 8)));
  assert.deepEqual(
    mock.last().images.map((image) => image.side),
    [8],
  );
});

each("a model that takes no tools answers without them", ["Ollama", "OpenRouter", "llama.cpp"], async (t, vendor) => {
  const { ada } = await withVendor(t, vendor, { tools: false });
  const answer = await ada("ask", "Hello", "--tools", "allow");
  assert.equal(answer.text, "Fine.");
  await assertTold(ada, answer, /tools/i);
});

each("a tool's name and schema are put in a form that the vendor takes", WIRES, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  const program = [process.execPath, join(import.meta.dirname, "vendors/awkward-tools.js")];
  await ada("mcp-server", "add", "1password", program.map((word) => JSON.stringify(word)).join(" "));
  const calling = (word) => (request) => ({
    calls: [[request.tools.find((tool) => tool.name.includes(word))?.name ?? "missing", { id: "a", door: "b" }]],
  });
  mock.say(calling("either"), calling("vault"));
  assert.equal((await ada("ask", "Hello", "--tools", "allow")).text, "Fine.");
  assert.match(mock.last().text, /Ran either.*Ran vault\.open/s);
});

const REFUSES_SAMPLING = ["OpenAI", "OpenAI Responses", "Azure OpenAI", "Azure v1", "Anthropic"];

each("a refused setting is left out with a notice and remembered, and the others arrive", EVERY, async (t, vendor) => {
  const { ada, mock } = await withVendor(t, vendor);
  await ada("settings", "set", "sampling", JSON.stringify({ temperature: 0.5, top_p: 0.5, max_tokens: 2000 }));
  const answer = await ada("ask", "Hello");
  assert.equal(mock.last().longest, 2000);
  if (REFUSES_SAMPLING.includes(vendor)) await assertTold(ada, answer, /temperature/i);
  else assert.ok(mock.last().temperature === 0.5 || /temperature/i.test(answer.warnings), "The temperature was lost");
  const refusals = mock.refused.length;
  await ada("ask", "Another chat");
  assert.deepEqual(mock.refused.slice(refusals), []);
});

const LIMITS = [
  ["OpenAI", 100_000],
  ["OpenAI Responses", 5],
  ["Anthropic", 100_000],
  ["DeepSeek", 100_000],
  ["Together", 100_000],
];

each("a reply's length that the vendor does not allow is brought within its range", LIMITS, async (t, vendor, most) => {
  const { ada } = await withVendor(t, vendor);
  assert.equal((await ada("ask", "Hello", "--max-tokens", String(most))).text, "Fine.");
});

test("what one model refused is still sent to the provider's others", async (t) => {
  const { ada, mock } = await withVendor(t, "OpenAI");
  await ada("ask", "Hello", "--temperature", "0.5");
  mock.model.thinks = false;
  await ada("ask", "Hello", "--temperature", "0.5", "--model", "plain-model");
  assert.equal(mock.last().temperature, 0.5);
});
