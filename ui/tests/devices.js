import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { keyOf, startModel } from "./model.js";
import { binary, carry, cleanEnvironment, startFakeDrive, startServer } from "./programs.js";

export { expect };

/** One person's installation: the real core behind the bridge, and a page that shows it. */
class Device {
  constructor(name, directory, page, env) {
    Object.assign(this, { name, directory, page, env });
    this.folder = this.newFolder("shared");
  }

  async start() {
    const ui = resolve(import.meta.dirname, "../dist-test");
    return Object.assign(this, await startServer("coterie-bridge", ["--ui", ui], this.env));
  }

  async restart(meanwhile) {
    await this.stop();
    meanwhile();
    await this.start();
  }

  newFolder(name) {
    const path = join(this.directory, name);
    mkdirSync(path);
    return path;
  }

  /** Goes past the page, to set a scene or to see what was stored. */
  async call(command, args = {}, workspace = null) {
    const response = await fetch(new URL("/call", this.url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ command, workspace, args }),
    });
    const body = await response.json();
    if (!response.ok) throw new Error(`${command}: ${JSON.stringify(body.error)}`);
    return body;
  }

  async add(kind, title, body = "", rest = {}) {
    return (await this.call("item.add", { kind, title, body, ...rest })).id;
  }

  async connect(model) {
    await this.call("provider.add", { name: "Marsh", api: "openai", url: model.url, key: keyOf(this.name) });
    await this.call("settings.set", { key: "provider", value: "Marsh" });
    await this.call("settings.set", { key: "model", value: model.models[0] });
  }

  async bodyOf(id, workspace) {
    return (await this.call("item.show", { id }, workspace)).body;
  }

  async open() {
    await this.page.goto(this.url);
    await this.page.getByRole("main").waitFor();
    return this.page;
  }
}

function serving(start) {
  // Playwright reads a fixture's needs from this pattern, so it must be there though empty.
  // eslint-disable-next-line no-empty-pattern
  return async ({}, use) => {
    const server = await start();
    await use(server);
    await server.stop();
  };
}

export const test = base.extend({
  /** `device("Ada")` has an account; with `account: false` it is at first launch, with no keyring. */
  device: async ({ context }, use) => {
    const root = mkdtempSync(join(tmpdir(), "coterie-ui-"));
    const devices = [];
    const crashes = [];
    context.on("weberror", (error) => crashes.push(error.error().stack));
    await use(async (name, { account = true, env: extra = {} } = {}) => {
      const directory = mkdtempSync(join(root, "device-"));
      const env = { COTERIE_HOME: join(directory, "home"), COTERIE_NO_KEYRING: "1", COTERIE_BROWSER: "true", ...extra };
      if (account) {
        env.COTERIE_KEY_FILE = join(directory, "key");
        execFileSync(binary("coterie"), ["init", "--name", name], { env: { ...cleanEnvironment(), ...env } });
      }
      const device = await new Device(name, directory, await context.newPage(), env).start();
      devices.push(device);
      return device;
    });
    await Promise.all(context.pages().map((page) => page.close()));
    await Promise.all(devices.map((device) => device.stop()));
    rmSync(root, { recursive: true });
    expect(crashes).toEqual([]);
  },

  /** Ada owns "Field notes" and Ben is a member. Each has a folder of their own, so they are apart until `meet`. */
  team: async ({ device }, use) => {
    const [ada, ben] = [await device("Ada"), await device("Ben")];
    await ada.call("workspace.create", { name: "Field notes", folder: ada.folder });
    const { link } = await ada.call("invite.create", { name: "Ben" });
    carry(ada.folder, ben.folder);
    await ben.call("workspace.join", { link, folder: ben.folder });
    await meet(ben, ada);
    await use({ ada, ben });
  },

  drive: serving(startFakeDrive),
  model: serving(startModel),
});

/** What `from` wrote reaches `to`. */
export async function deliver(from, to) {
  await from.call("sync.now");
  carry(from.folder, to.folder);
  await to.call("sync.now");
}

export async function meet(first, second) {
  await deliver(first, second);
  await deliver(second, first);
}

/** Ada and Ben change the same line of "Plan". His save follows her change and ignores it, so the copy is always his. */
export async function collide({ ada, ben }) {
  const id = await ada.add("document", "Plan", "We leave on Monday.\n\nBring boots.\n");
  await deliver(ada, ben);
  const { version: base } = await ben.call("item.show", { id });
  await ada.call("item.edit", { id, body: "We leave on Tuesday.\n\nBring boots.\n" });
  await deliver(ada, ben);
  await ben.call("item.edit", { id, base, body: "We leave on Friday.\n\nBring boots.\n" });
  await deliver(ben, ada);
  return id;
}
