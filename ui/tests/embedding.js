// The default embedding model, and a stand-in for Hugging Face that serves it on loopback.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, join, resolve } from "node:path";
import { promisify } from "node:util";
import { binary, cleanEnvironment } from "./programs.js";

export const defaultModel = "all-MiniLM-L6-v2";

/** The first use downloads it into the target directory, where the Rust tests keep it too. */
async function modelFolder() {
  const home = resolve(import.meta.dirname, "../../target/tmp");
  const env = { ...cleanEnvironment(), COTERIE_HOME: home };
  await promisify(execFile)(binary("coterie"), ["memory", "model", "install", defaultModel], { env });
  return join(home, "models", defaultModel);
}

/** `env` points a device at it. While `halfway` is a promise, the weights stop there until it resolves. */
export async function startHub() {
  const hub = { folder: await modelFolder(), requests: [], halfway: undefined };
  const server = createServer(async ({ url }, response) => {
    hub.requests.push(url);
    if (!url.includes(`/${defaultModel}/`)) return response.writeHead(404).end();
    const bytes = await readFile(join(hub.folder, basename(url)));
    const half = bytes.length >> 1;
    response.writeHead(200, { "content-length": bytes.length }).write(bytes.subarray(0, half));
    if (url.endsWith(".safetensors")) await hub.halfway;
    response.end(bytes.subarray(half));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return Object.assign(hub, {
    env: { HF_ENDPOINT: `http://127.0.0.1:${server.address().port}` },
    stop: () => (server.close(), server.closeAllConnections()),
  });
}
