// Chats that use servers made with the official SDKs.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { LLMock } from "@copilotkit/aimock";
import { startServer } from "../../ui/tests/programs.js";
import { notesOverHttp } from "./mcp-notes.js";
import { person, python, scratch, until } from "./people.js";

const root = scratch();
const secret = "s3cret-0f-the-marsh";
const commandOf = (...words) => words.map((word) => JSON.stringify(word)).join(" ");
const isRunning = (pid) => /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout);

/** Ada with the app open, and a model that calls the tool which a message names and replies with the result. */
async function scene(t, env = {}) {
  const [directory, mock] = [mkdtempSync(root("test-")), new LLMock({ port: 0, host: "127.0.0.1" })];
  const path = (...names) => join(directory, ...names);
  const lastOf = ({ messages }, role) => messages.findLast((message) => message.role === role).content;
  mock.on({ predicate: () => true }, (request) => {
    if (request.messages.some(({ role }) => role === "tool")) return { content: lastOf(request, "tool") };
    const name = JSON.stringify(lastOf(request, "user")).match(/use ([\w-]+)/)?.[1];
    return name && request.tools ? { toolCalls: [{ name, arguments: "{}" }] } : { content: "Hello" };
  });
  await mock.start();
  t.after(() => mock.stop());
  const ada = await person(path, "Ada", { NOTES_TOKEN: secret, ...env });
  await ada("provider", "add", "mock", "--api", "openai", "--url", mock.url);
  const app = await startServer("coterie-bridge", ["--ui", path()], ada.env);
  t.after(app.stop);
  const call = async (command, args = {}, workspace = null) => {
    const request = {
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ command, args, workspace }),
    };
    return (await fetch(`${app.url}/call`, { method: "POST", ...request })).json();
  };
  const send = (text, workspace, more) =>
    call("chat.send", { text, provider: "mock", model: "m", tools: "allow", ...more }, workspace);
  writeFileSync(path("log"), "");
  const log = () => readFileSync(path("log"), "utf8").split("\n");
  const program = (...more) =>
    commandOf(process.execPath, join(import.meta.dirname, "mcp-notes.js"), path("log"), ...more);
  return {
    ...{ path, ada, app, call, send, log, program },
    use: async (tool, workspace) => (await send(`use notes__${tool}`, workspace)).text,
    offered: async () => (
      await send("hi"),
      mock
        .getRequests()
        .findLast(({ body }) => body?.tools)
        .body.tools.map((tool) => tool.function)
    ),
    pids: () => log().flatMap((line) => line.match(/^started (\d+)/)?.[1] ?? []),
    askOnce: (tool) => ["ask", `use notes__${tool}`, "--provider", "mock", "--model", "m", "--tools", "allow"],
  };
}

/** Adds the TypeScript server as "notes", and gives what it has logged. */
const ways = {
  async stdio(_, { ada, program, log }) {
    await ada("mcp-server", "add", "notes", program(), "--env", "NOTES_TOKEN");
    return log;
  },
  async HTTP(t, { ada }) {
    const server = await notesOverHttp(t);
    await ada("mcp-server", "add", "notes", "--url", server.url);
    return () => server.log;
  },
};

for (const [way, add] of Object.entries(ways)) {
  test(`${way}: a server keeps its state between replies, apart for each workspace, and may gain tools`, async (t) => {
    const stage = await scene(t);
    const { ada, path, use, offered } = stage;
    await add(t, stage);
    const atOnce = await Promise.all([1, 2, 3, 4].map(() => use("count", "personal")));
    assert.deepEqual(atOnce.sort(), ["1", "2", "3", "4"]);

    const before = await offered();
    assert.deepEqual(await offered(), before);
    await use("learn");
    assert.equal((await offered()).length, before.length + 1);
    assert.equal(await use("learnt"), "New");

    mkdirSync(path("shared"));
    await ada("workspace", "create", "Team", "--folder", path("shared"));
    assert.deepEqual([await use("count", "team"), await use("count", "personal")], ["1", "5"]);
  });

  test(`${way}: Stop cancels a call and keeps the server, and a call that broke is not made again`, async (t) => {
    const stage = await scene(t);
    const { call, send, use } = stage;
    const log = await add(t, stage);
    assert.equal(await use("count"), "1");
    const { id } = await call("item.add", { kind: "conversation", title: "Waiting" });
    const waiting = send("use notes__wait", null, { conversation: id });
    await until("the call", () => log().includes("waiting"));
    assert.equal(await use("count"), "2");
    await call("chat.stop", { id });
    await waiting;
    await until("the cancellation", () => log().includes("cancelled"));
    assert.equal(await use("count"), "3");

    assert.match(await use("crash"), /may or may not have run/);
    assert.equal(await use("count"), way === "stdio" ? "1" : "4");
    assert.equal(log().filter((line) => line === "crashing").length, 1);
  });
}

for (const way of ["stdio", "http"]) {
  for (const more of [[], ["newest-only"]]) {
    test(`the Python SDK over ${[way, ...more].join(", ")}`, async (t) => {
      const { ada, use } = await scene(t);
      const words = [python("bin", "python"), join(import.meta.dirname, "mcp-notes.py"), way, ...more];
      let reach = [commandOf(...words)];
      if (way === "http") {
        const server = spawn(words[0], words.slice(1), { stdio: ["ignore", "pipe", "ignore"] });
        t.after(() => server.kill("SIGKILL"));
        reach = ["--url", JSON.parse((await once(createInterface(server.stdout), "line"))[0]).url];
      }
      assert.deepEqual((await ada("mcp-server", "add", "notes", ...reach)).tools, ["count"]);
      assert.deepEqual([await use("count"), await use("count")], ["1", "2"]);
    });
  }
}

test("a server that is too busy to list its tools is not taken for dead, and locking ends it even in a call", async (t) => {
  const stage = await scene(t);
  const { call, offered, path, pids, use } = stage;
  const log = await ways.stdio(t, stage);
  assert.equal(await use("count"), "1");
  const before = await offered();
  writeFileSync(path("log.blocked"), "");
  const blocked = use("block");
  await until("the call", () => log().includes("blocking"));
  assert.deepEqual(await offered(), before);
  rmSync(path("log.blocked"));
  assert.deepEqual([await blocked, await use("count")], ["Free", "2"]);

  const waiting = use("wait");
  await until("the call", () => log().includes("waiting"));
  await call("account.lock");
  await waiting;
  await until("the end", () => !pids().some(isRunning));
});

test("a session that the server has forgotten is replaced, and one that is done with is ended", async (t) => {
  const { ada, call, use, askOnce } = await scene(t);
  const server = await notesOverHttp(t);
  await ada("mcp-server", "add", "notes", "--url", server.url);
  assert.equal((await ada(...askOnce("count"))).text, "1");
  assert.equal(server.sessions.size, 0);
  for (const status of [404, 400]) {
    server.unknownStatus = status;
    await use("count");
    server.sessions.clear();
    assert.deepEqual([await use("count"), await use("count")], ["1", "2"]);
  }
  await call("mcp.remove", { name: "notes" });
  await until("the end of the session", () => server.sessions.size === 0);
});

test("a token reaches its server, by no proxy or redirect, and is never given back", async (t) => {
  const strays = [];
  const elsewhere = await notesOverHttp(t, (request, response) => (strays.push(request.url), response.end()));
  const proxy = new URL(elsewhere.url).origin;
  const { ada, path, send, use } = await scene(t, { http_proxy: proxy, HTTP_PROXY: proxy, no_proxy: "", NO_PROXY: "" });
  let accepted = secret;
  const { url } = await notesOverHttp(t, ({ url, headers }, response) => {
    if (url === "/mcp/old") return response.writeHead(307, { location: elsewhere.url }).end();
    if (headers.authorization === `Bearer ${accepted}`) return false;
    return response.writeHead(401).end(`Not ${headers.authorization} at ${url}`);
  });
  const add = ["mcp-server", "add", "notes", "--url"];

  const refused = await ada.refusal(...add, `${url}?key=in-the-query`, "--token-stdin", { input: "a-wrong-token\n" });
  assert.match(refused.message, /refused access \(HTTP 401 Unauthorized: Not \[hidden\] at \/mcp\?key=\[hidden\]\)/);
  const moved = await ada.refusal(...add, `${url}/old`, "--token-env", "NOTES_TOKEN");
  assert.ok(moved.message.includes(`redirects to another (${elsewhere.url})`), moved.message);
  assert.deepEqual(await ada("mcp-server", "list"), []);

  await ada(...add, `${url}?key=${secret}`, "--token-env", "NOTES_TOKEN", "--header", "X-Project: Saltcote marsh");
  assert.deepEqual(await ada("mcp-server", "list"), [
    { name: "notes", command: "", env: [], url: `${url}?…`, headers: ["Authorization", "X-Project"], trusted: false },
  ]);
  assert.equal(await use("echo"), "[hidden] for Saltcote marsh");
  accepted = "another";
  const { warnings } = await send("hi");
  assert.ok(
    warnings.includes("The tools of notes were left out, because it refused access. Check it in the settings."),
  );
  assert.deepEqual(strays, []);

  await ada("export", "--format", "json", "--out", path("export.json"));
  assert.doesNotMatch(readFileSync(path("export.json"), "utf8"), new RegExp(secret));
});

test("settings that cannot work are refused before anything is sent", async (t) => {
  const { ada, call } = await scene(t);
  const requests = [];
  const { url } = await notesOverHttp(t, (request, response) => (requests.push(request.url), response.end()));
  for (const args of [
    {},
    { url, command: "true" },
    { url, env: { A: "b" } },
    { command: "true", token: secret },
    { url: url.replace("http", "ftp") },
    { url: url.replace("//", `//ada:${secret}@`) },
    { url, token: `${secret}\nmore` },
    { url, headers: { [`Bearer ${secret}`]: "" } },
    { url, headers: { "Mcp-Session-Id": "1" } },
    { url, headers: { authorization: "Basic 1" }, token: secret },
  ]) {
    const { error } = await call("mcp.add", { name: "notes", ...args });
    assert.ok(error.code === "invalid" && !error.message.includes(secret), JSON.stringify([args, error]));
  }
  const unset = await ada.refusal("mcp-server", "add", "notes", "--url", url, "--header-env", `X-Key=${secret}`);
  assert.equal(unset.message, "Give the name of a variable that is set, without the $.");
  assert.deepEqual(requests, []);
});

test("what a failing program wrote is shown to the person, without its secrets, and not in the chat", async (t) => {
  const { ada, call, path, program, send, use } = await scene(t);
  const add = ["mcp-server", "add", "notes", program(), "--env", "NOTES_TOKEN"];
  const explained = /notes failed, because it stopped running\. .*It wrote:\n\nNo nest for \[hidden\]$/;
  assert.match((await ada.refusal("mcp-server", "add", "notes", path("absent"))).message, /could not be started/);
  await ada(...add);

  assert.doesNotMatch(await use("crash"), /nest/);
  assert.match((await send("hi")).warnings.join(), /notes had to be started again/);
  assert.match((await call("mcp.check", { name: "notes" })).warnings[0], explained);
  assert.deepEqual((await call("mcp.check", { name: "notes" })).warnings, []);

  writeFileSync(path("log.broken"), "");
  await use("crash");
  const { conversation, text } = await send("hi");
  const stored = JSON.stringify(await ada("show", conversation));
  assert.ok(text === "Hello" && stored.includes("left out, because it stopped running") && !stored.includes("nest"));
  assert.match((await ada.refusal(...add)).message, explained);
  assert.match((await ada.run("mcp-server", "check", "notes")).err.trim(), explained);

  rmSync(path("log.broken"));
  assert.equal(await use("count"), "1");
});

test("a program that ignores being asked to stop does not outlive its use, even behind a launcher", async (t) => {
  const { ada, app, call, pids, program, use, askOnce } = await scene(t);
  const add = (...more) =>
    ada("mcp-server", "add", "notes", commandOf("sh", "-c", `${program("stubborn")}; true`), ...more);
  const endings = {
    "the command line's exit": async () => (
      await call("mcp.remove", { name: "notes" }),
      await add(),
      ada(...askOnce("count"))
    ),
    "removal in the app": () => call("mcp.remove", { name: "notes" }),
    "removal by another process": () => ada("mcp-server", "remove", "notes"),
    "a change of settings": () => add("--env", "NOTES_TOKEN"),
    locking: () => call("account.lock"),
    "a signal": app.stop,
  };
  for (const [ending, end] of Object.entries(endings)) {
    await call("account.unlock");
    await add();
    assert.equal(await use("count"), "1");
    assert.ok(isRunning(pids().at(-1)));
    await end();
    await until(`the end after ${ending}`, () => !pids().some(isRunning));
  }
});

test("every kind of result reaches the model, from a server of any name", async (t) => {
  const stage = await scene(t);
  const { ada, offered, program, send, use } = stage;
  await ways.stdio(t, stage);
  const expected = {
    resource: "[Resource note://a]\nHerons fish",
    blob: "[Resource note://b]\nEgrets wade",
    link: "[Link to Terns: note://c] They dive",
    image: "[Image 1, of type image/png.]",
    audio: "[4 bytes of type audio/wav, which cannot be passed on to you.]",
    structured: '{"nests":3}',
    both: '{ "nests": 3 }',
    summary: 'Counted\n{"nests":3}',
    nothing: "[The tool returned nothing.]",
  };
  for (const [tool, text] of Object.entries(expected)) assert.equal(await use(tool), text);

  for (const name of ["天气", "地图"]) await ada("mcp-server", "add", name, program());
  const tools = await offered();
  const count = async (server) => {
    const { name } = tools.find(({ description }) => description === `count on ${server}.`);
    return (await send(`use ${name}`)).text;
  };
  assert.deepEqual([await count("天气"), await count("天气"), await count("地图")], ["1", "2", "1"]);
});
