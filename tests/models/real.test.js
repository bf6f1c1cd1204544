// Chats with the real servers. The model is good for little but protocols, so its words are seldom checked.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { serve, until } from "../conformance/people.js";
import { GIF, png } from "../conformance/vendors/images.js";
import { assertTold, newcomer } from "../conformance/vendors/index.js";
import { beside, NARROW, startLlama, startOllama } from "./servers.js";

const CUT = /window|left out/i;
const digits = (count) => Array.from({ length: count / 10 }, (_, row) => 1_000_000_007 + row * 7_919_113).join("\n");
const prose = (tokens) => "The tide came in. ".repeat(tokens / 5);

async function using(name, server, model) {
  const ada = await newcomer();
  const added = await ada("provider", "add", name, "--url", `${server.url}/v1`);
  assert.deepEqual(added.warnings, []);
  await ada("settings", "set", "model", model);
  await ada("settings", "set", "sampling", '{"temperature": 0, "max_tokens": 24}');
  return { ada, server };
}

const SERVERS = {
  "llama.cpp": async (t, { calls, window } = {}) =>
    using("llama.cpp", await startLlama(t, { template: calls && "calling.jinja", window }), "smol"),
  async Ollama(t, { calls, window = NARROW } = {}) {
    const server = await startOllama(t);
    t.after(() => assert.doesNotMatch(server.log, /truncating input/, "Ollama cut a prompt without a word"));
    if (!calls) return using("Ollama", server, window > NARROW ? "smol:latest" : "narrow:latest");
    const template = readFileSync(beside("calling.gotmpl"), "utf8");
    assert.ok((await server.request("/api/create", { model: "calling", from: "smol", template, stream: false })).ok);
    return using("Ollama", server, "calling:latest");
  },
};

async function assertGoesOn(ada, conversation, ...more) {
  const answer = await ada("ask", "What is the capital of France?", "--conversation", conversation, ...more);
  assert.match(answer.text, /\w/);
  return answer;
}

for (const [name, start] of Object.entries(SERVERS)) {
  test(`${name}: a chat, in which a reply that reaches its limit is continued`, async (t) => {
    const { ada } = await start(t);
    const { conversation, text, usage } = await ada("ask", "What is the capital of France?", "--thinking", "off");
    assert.match(text, /Paris/);
    assert.ok(usage.input > 10 && usage.output > 0);
    const cut = await ada("ask", "Write a long story.", "--conversation", conversation, "--thinking", "high");
    assert.equal((await ada.messages(conversation))[3].unfinished, true);
    await ada("ask", "--conversation", conversation, "--continue", cut.message);
    const [longer, ...rest] = (await ada.messages(conversation)).slice(3);
    assert.ok(longer.text.startsWith(cut.text) && longer.text.length > cut.text.length && !rest.length, longer.text);
  });

  test(`${name}: Stop, before the first word and after it, and the chat goes on`, async (t) => {
    const { ada } = await start(t);
    const [api, { id }] = [await serve(t, ada), await ada("add", "conversation", "--title", "Stops")];
    const stopping = async (text, at, isDue) => {
      const sending = api("POST", "/commands/chat.send", { conversation: id, text, sampling: { max_tokens: 250 } });
      await until("it is time to stop", async () => {
        const reply = (await api("POST", "/commands/item.show", { id })).body.messages[at];
        return isDue(reply) || reply?.error;
      });
      await api("POST", "/commands/chat.stop", { id });
      const { body } = await sending;
      assert.equal(body.stopped, true, JSON.stringify(body));
      return body.text;
    };
    assert.equal(await stopping(prose(300), 1, (reply) => reply), "");
    assert.match(await stopping("Write a very long story about a dragon.", 3, (reply) => reply?.text), /\w/);
    await assertGoesOn(ada, id, "--max-tokens", "24");
    const statuses = (await ada.messages(id)).filter((it) => it.role === "assistant").map((it) => it.status);
    assert.deepEqual(statuses.slice(0, 2), ["stopped", "stopped"]);
  });

  const OVERFLOWS = {
    async "a history"(ada) {
      const { id } = await ada("add", "conversation", "--title", "Long");
      for (let turn = 0; turn < 2; turn++) await ada("ask", digits(320), "--conversation", id);
      return [digits(400), "--conversation", id];
    },
    "an attachment of digits": (ada) => ["Sum these.", "--attach", ada.file("numbers.csv", digits(6500))],
    "a context": async (ada) => ["What came in?", "--context", await ada.document("Log", prose(3000))],
  };

  for (const [what, prepare] of Object.entries(OVERFLOWS)) {
    test(`${name}: an overflow by ${what} is fitted with a notice, and the chat goes on`, async (t) => {
      const { ada } = await start(t);
      const answer = await ada("ask", ...(await prepare(ada)));
      await assertTold(ada, answer, CUT);
      assert.ok(answer.text && answer.usage.input > NARROW / 4 && answer.usage.input < NARROW, JSON.stringify(answer));
      t.diagnostic(`${answer.usage.input} tokens were sent, of a window of ${NARROW}`);
      await assertGoesOn(ada, answer.conversation);
    });
  }

  test(`${name}: a PNG and a GIF are left out with a notice, and the chat goes on`, async (t) => {
    const { ada } = await start(t);
    for (const [file, bytes] of Object.entries({ "dot.png": png(8, 8), "dot.gif": GIF })) {
      const answer = await ada("ask", "What is this?", "--attach", ada.file(file, bytes));
      await assertTold(ada, answer, /image/i);
      await assertGoesOn(ada, answer.conversation);
    }
  });

  test(`${name}: a model that takes no tools answers without them, with a notice`, async (t) => {
    const { ada } = await start(t);
    const answer = await ada("ask", "What is the capital of France?", "--tools", "allow");
    assert.match(answer.text, /Paris/);
    await assertTold(ada, answer, /tools/i);
  });

  test(`${name}: a round of tools`, async (t) => {
    const { ada } = await start(t, { calls: true, window: 4096 });
    await ada("settings", "set", "recall", "false");
    const find = () => ada("ask", "Look", "--tools", "allow", "--max-tokens", "40");
    const inVain = await find();
    await ada.document(`Herons ${"7".repeat(100)}`, "Twelve");
    const { conversation, text, usage } = await find();
    const uses = (await ada.messages(conversation))[1].tools.map((use) => [use.action, use.outcome]);
    assert.deepEqual(uses, [['Search for "herons"', "done"]], text);
    assert.match(text, /Paris/);
    assert.ok(usage.input > inVain.usage.input + 100, "What was found did not reach the model");
    await assertGoesOn(ada, conversation);
  });
}

test("Ollama: all of an attachment arrives that is longer than its usual window", async (t) => {
  const { ada } = await SERVERS.Ollama(t, { window: 8192 });
  const numbers = digits(4000);
  const { usage, warnings } = await ada("ask", "Sum these.", "--attach", ada.file("numbers.csv", numbers));
  t.diagnostic(`Ollama read ${usage.input} tokens, for an attachment of ${numbers.length}`);
  // To this model each digit and each end of a line is a token.
  assert.ok(numbers.length > 4096 && usage.input > numbers.length);
  assert.doesNotMatch(warnings.join(), CUT);
});

test("Ollama: having no models is no wrong address", async (t) => {
  const ada = await newcomer();
  const { url } = await startOllama(t, ada.path("models"));
  assert.doesNotMatch((await ada("provider", "add", "Ollama", "--url", `${url}/v1`)).warnings.join(), /address/);
  assert.deepEqual(await ada("provider", "models", "Ollama"), []);
});

for (const [question, recalled] of [
  ["Where do otters sleep?", "other notes"],
  ["Do herons nest early?", "the same notes"],
]) {
  test(`llama.cpp: a second turn that recalls ${recalled} reads at most 10% of the first again`, async (t) => {
    const { ada, server } = await SERVERS["llama.cpp"](t, { window: 4096 });
    for (const place of ["Avon", "Severn", "Thames", "Trent"])
      await ada.document(place, `Herons nest by the ${place}. ${prose(250)}`);
    await ada.document("Holts", "Otters sleep in holts.");
    const first = await ada("ask", "Where do herons nest?");
    const before = await server.tokensRead();
    const second = await ada("ask", question, "--conversation", first.conversation);
    const read = (await server.tokensRead()) - before;
    const reused = second.usage.input - read;
    // Notes that are sent a second time are read again too, wherever they stand.
    const again = recalled === "other notes" ? Math.max(0, first.usage.input - reused) : read;
    t.diagnostic(
      `First turn: ${first.usage.input} tokens. Second: ${second.usage.input}, of which ${reused} were cached and ${read} read.`,
    );
    t.diagnostic(`Read again: ${again}, or ${((100 * again) / first.usage.input).toFixed(1)}% of the first turn.`);
    assert.ok(first.used.length === 4 && second.used.length > 0, "Nothing was recalled");
    assert.ok(again <= first.usage.input / 10);
  });
}
