// The project's own programs, as the browser tests and the window tests both start them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";

export function binary(name) {
  const path = join(process.env.COTERIE_BIN_DIR ?? resolve(import.meta.dirname, "../../target/debug"), name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run "cargo build --workspace", or set COTERIE_BIN_DIR.`);
  return path;
}

/** The environment, without the settings of whoever runs the tests. */
export function cleanEnvironment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("COTERIE_")));
}

/** Starts a program that prints `{"url"}` on its first line. */
export async function startServer(name, args, env = {}) {
  const child = spawn(binary(name), args, {
    env: { ...cleanEnvironment(), ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  if (typeof line !== "string") throw new Error(`${name} stopped before it was ready`);
  return { url: JSON.parse(line).url, stop: () => (child.kill(), exited) };
}

/** `env` points a device at the fake, with a browser that consents by itself. `withClient` is for a workspace's creator. */
export async function startFakeDrive() {
  const server = await startServer("fake-drive", ["--port", "0"]);
  const env = { COTERIE_GOOGLE_URL: server.url, COTERIE_BROWSER: "curl -sL" };
  const withClient = { ...env, COTERIE_GOOGLE_CLIENT_ID: "test-client", COTERIE_GOOGLE_CLIENT_SECRET: "test-secret" };
  return { ...server, env, withClient };
}

/** Does what a sync service does between two people's copies of a folder, at a moment that the test chooses. */
export function carry(from, to) {
  cpSync(from, to, { recursive: true, force: false });
}
