// People with data directories of their own, using the real command line.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { binary, cleanEnvironment } from "../../ui/tests/programs.js";

export function scratch() {
  const root = mkdtempSync(join(tmpdir(), "coterie-"));
  process.once("exit", () => rmSync(root, { recursive: true, force: true }));
  return (...names) => join(root, ...names);
}

export async function finished(child, input = "") {
  let [out, err] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => (out += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (err += text));
  child.stdin.on("error", () => {}).end(input);
  const [status] = await once(child, "close");
  return { status, out, err };
}

export async function until(what, check) {
  for (let tries = 0; tries < 600; tries++) {
    const found = await check();
    if (found) return found;
    await sleep(100);
  }
  assert.fail(`Never happened: ${what}`);
}

/** Calling the result runs a command with --json and gives its value. A last argument `{input}` is standard input. */
export async function person(path, name, more = {}, wrapper = []) {
  const env = { ...cleanEnvironment(), COTERIE_HOME: path(name), COTERIE_KEY_FILE: path("key"), ...more };
  const [program, ...leading] = [...wrapper, binary("coterie")];
  const start = (...args) => spawn(program, [...leading, ...args], { env });
  const run = (...args) => {
    const input = typeof args.at(-1) === "object" ? args.pop().input : "";
    return finished(start(...args), input);
  };
  const call = async (...args) => {
    const { status, out, err } = await run("--json", ...args);
    assert.equal(status, 0, `${name}: ${args.join(" ")}: ${out} ${err}`);
    return JSON.parse(out);
  };
  const refusal = async (...args) => {
    const { status, out } = await run("--json", ...args);
    assert.equal(status, 1, out);
    return JSON.parse(out).error;
  };
  const titles = async (...args) => (await call("list", ...args)).map((item) => item.title).sort();
  await call("init", "--name", name);
  return Object.assign(call, { env, start, run, refusal, titles });
}

/** Ada's workspace "team" in a folder, with these members in it. */
export async function team(path, ...names) {
  mkdirSync(path("shared"));
  const people = [await person(path, "Ada")];
  await people[0]("workspace", "create", "Team", "--folder", path("shared"));
  for (const name of names) {
    people.push(await person(path, name));
    await people.at(-1)("join", (await people[0]("invite", name)).link);
  }
  return people;
}

export async function converge(people) {
  for (const someone of [...people, ...people]) await someone("sync");
  const checks = await Promise.all(people.map((someone) => someone("verify")));
  assert.equal(new Set(checks.map((check) => check.digest)).size, 1);
}

/** Runs `coterie serve` until the test ends. Calling the result makes a request. */
export async function serve(t, someone) {
  const child = someone.start("serve", "--port", "0");
  t.after(() => child.kill());
  const { url, token } = JSON.parse((await once(createInterface(child.stdout), "line"))[0]);
  const request = async (method, route, body, headers = {}) => {
    const response = await fetch(`${url}/api${route}`, {
      method,
      headers: { authorization: `Bearer ${token}`, ...headers },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    return { status: response.status, body: await response.json() };
  };
  const stop = (signal) => (child.kill(signal), once(child, "exit"));
  return Object.assign(request, { url, token, stop });
}

export const python = (...names) => join(import.meta.dirname, ".venv", ...names);
