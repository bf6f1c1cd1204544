// The real llama.cpp and Ollama, each with one thread and for one test.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { until } from "../conformance/people.js";

assert.ok(process.env.TEST_MODELS_CACHE, "Run scripts/test-models.");
export const cached = (...names) => join(process.env.TEST_MODELS_CACHE, ...names);
export const beside = (name) => join(import.meta.dirname, name);

/** The window of the model "narrow", and llama.cpp's usual one here. Reading a longer prompt takes long. */
export const NARROW = 1024;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function start(t, program, port, args, env, health) {
  const child = spawn(cached(program, "bin", program), args, { env, stdio: ["ignore", "ignore", "pipe"] });
  const [exited, url] = [once(child, "exit"), `http://127.0.0.1:${port}`];
  t.after(() => (child.kill(), exited));
  const server = {
    url,
    env,
    log: "",
    request: (route, body) => fetch(url + route, body && { method: "POST", body: JSON.stringify(body) }),
  };
  child.stderr.setEncoding("utf8").on("data", (text) => (server.log += text));
  await until(`${program} answers`, async () => {
    assert.equal(child.exitCode, null, server.log);
    return (await server.request(health).catch(() => null))?.ok;
  });
  return server;
}

export async function startLlama(t, { template = "alternating.jinja", window = NARROW } = {}) {
  const port = await freePort();
  const options = `--alias smol --host 127.0.0.1 --port ${port} -t 1 -c ${window} -np 1 --offline --no-webui --metrics`;
  const files = ["-m", cached("smol.gguf"), "--chat-template-file", beside(template)];
  const server = await start(t, "llama-server", port, [...files, ...options.split(" ")], {}, "/health");
  /** How many tokens of prompts it has read so far, without those that its cache held. */
  const tokensRead = async () =>
    Number((await (await server.request("/metrics")).text()).match(/^llamacpp:prompt_tokens_total (\d+)/m)[1]);
  return Object.assign(server, { tokensRead });
}

export async function startOllama(t, models = cached("models")) {
  const port = await freePort();
  const env = { HOME: cached(), OLLAMA_HOST: `127.0.0.1:${port}`, OLLAMA_MODELS: models, OLLAMA_NO_CLOUD: "1" };
  return start(t, "ollama", port, ["serve"], env, "/api/version");
}
