// Every vendor by name, and Ada with one of them as her provider.
//
// The mocks of llama.cpp and Ollama follow the real servers, which `scripts/test-models` runs, except in what takes a model
// that sees or thinks. The others follow the vendors' documents and their users' reports, and have not been compared with
// the services.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { describe, test } from "node:test";
import { person, scratch } from "../people.js";
import { anthropic } from "./anthropic.js";
import { deepseek, mistral, openrouter, together } from "./compatible.js";
import { gemini, geminiCompatible } from "./gemini.js";
import { llama, ollama } from "./local.js";
import { azure, azureV1, openai } from "./openai.js";
import { KEY, serveVendor } from "./server.js";

export const VENDORS = {
  OpenAI: openai,
  "OpenAI Responses": { ...openai, address: "/v1/responses" },
  "Azure OpenAI": azure,
  "Azure v1": azureV1,
  Anthropic: anthropic,
  "Older Claude": {
    ...anthropic,
    model: { ...anthropic.model, modes: ["enabled", "disabled"], sampling: true, binds: false },
  },
  Gemini: gemini,
  "Gemini compatible": geminiCompatible,
  DeepSeek: deepseek,
  Mistral: mistral,
  OpenRouter: openrouter,
  Together: together,
  "llama.cpp": llama,
  Ollama: ollama,
};
export const EVERY = Object.keys(VENDORS);
/** One for each protocol. */
export const WIRES = ["OpenAI", "OpenAI Responses", "Anthropic", "Gemini", "Ollama"];

/** A test for each row, which is a vendor's name, or that and what else `run` takes. */
export function each(title, rows, run) {
  describe(title, { concurrency: availableParallelism() }, () => {
    for (const row of rows.map((row) => [row].flat())) {
      const label = row.map((cell) => (cell?.constructor === Object ? JSON.stringify(cell) : cell)).join(", ");
      test(label.slice(0, 120), (t) => run(t, ...row));
    }
  });
}

const root = scratch();
let people = 0;

/** Ada on a new device, with what a test of chats needs. */
export async function newcomer(env) {
  const folder = root(String(people++));
  mkdirSync(folder);
  const path = (name) => `${folder}/${name}`;
  const ada = await person(path, "Ada", env);
  return Object.assign(ada, {
    path,
    file: (name, content) => (writeFileSync(path(name), content), path(name)),
    messages: async (conversation) => (await ada("show", conversation)).messages,
    chat: async () => (await ada("list")).find((item) => item.kind === "conversation").id,
    document: async (title, input) => (await ada("add", "document", "--title", title, { input })).id,
    body: async (id) => (await ada("show", id)).body,
  });
}

export async function addVendor(t, ada, name, traits) {
  const { api, admit } = VENDORS[name];
  const mock = await serveVendor(t, VENDORS[name], traits);
  const key = admit ? ["--key-stdin", { input: KEY }] : [];
  const added = await ada("provider", "add", name, "--api", api, "--url", mock.url, ...key);
  t.after(() => assert.ok(!mock.accepted.some((request) => request.isCut), "The server cut a prompt without a word"));
  return Object.assign(mock, { added, flags: ["--provider", name, "--model", mock.model.id] });
}

/** `traits` change what the vendor's one model can do. It is Ada's default. */
export async function withVendor(t, name, traits, env) {
  const ada = await newcomer(env);
  const mock = await addVendor(t, ada, name, traits);
  await ada("settings", "set", "model", mock.model.id);
  return { ada, mock };
}

/** The person was told, both now and in the chat. */
export async function assertTold(ada, { conversation, warnings }, about) {
  assert.match(warnings.join("\n"), about);
  assert.match((await ada.messages(conversation)).at(-1).notices.join("\n"), about);
}
