// What the environment decides about downloading an embedding model, and who may ask for one.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { person, scratch, serve, until } from "./people.js";

const path = scratch();
const direct = Object.fromEntries(
  ["http_proxy", "all_proxy", "no_proxy"]
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => [name, undefined]),
);

async function server(t, answer = (response) => response.writeHead(404).end()) {
  const asked = [];
  const http = createServer((request, response) => (asked.push(request), answer(response))).listen(0, "127.0.0.1");
  await once(http, "listening");
  t.after(() => (http.closeAllConnections(), http.close()));
  return { asked, url: `http://127.0.0.1:${http.address().port}` };
}

test("only installing asks the mirror, for a pinned revision and without the person's token", async (t) => {
  const hub = await server(t);
  const ada = await person(path, "Ada", { ...direct, HF_ENDPOINT: hub.url, HF_TOKEN: "hf_secret" });
  const models = await ada("memory", "model", "list");
  assert.deepEqual(
    models.map((model) => model.installed || model.active),
    [false, false],
  );
  assert.equal((await ada.refusal("memory", "model", "install", "../other")).code, "not_found");
  assert.equal((await ada.refusal("memory", "model", "install", "--from", path("absent"))).code, "invalid");
  const api = await serve(t, ada);
  for (const command of ["list", "install", "remove"]) {
    assert.equal((await api("POST", `/commands/memory.model_${command}`, {})).status, 404);
  }
  assert.equal(hub.asked.length, 0);

  assert.equal((await ada.refusal("memory", "model", "install")).code, "remote_unavailable");
  assert.match(hub.asked[0].url, new RegExp(`/${models[0].name}/resolve/[0-9a-f]{40}/tokenizer.json$`));
  assert.equal(hub.asked[0].headers.authorization, undefined);
});

test("a download goes through the proxy", async (t) => {
  const [hub, proxy] = [await server(t), await server(t)];
  const ben = await person(path, "Ben", { ...direct, HF_ENDPOINT: hub.url, HTTP_PROXY: proxy.url });
  assert.match((await ben.refusal("memory", "model", "install")).message, /404/);
  assert.ok(proxy.asked[0].url.startsWith(hub.url));
  assert.equal(hub.asked.length, 0);
});

test("a download that is killed turns nothing on, and the next one clears it away", async (t) => {
  const hub = await server(t, (response) =>
    hub.asked.length === 1 ? response.write("{") : response.writeHead(503).end(),
  );
  const cy = await person(path, "Cy", { ...direct, HF_ENDPOINT: hub.url });
  const child = cy.start("memory", "model", "install");
  await until("the download starts", () => hub.asked.length);
  child.kill("SIGKILL");
  await once(child, "exit");
  assert.ok((await cy("memory", "model", "list")).every((model) => !model.installed && !model.active));
  assert.match((await cy.refusal("memory", "model", "install")).message, /503/);
  assert.deepEqual(readdirSync(path("Cy", "models")), ["lock"]);
});
