import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { keyOf } from "./model.js";
import { binary, cleanEnvironment, startServer } from "./programs.js";

/** One person's installation: the real core behind the bridge, and a page that shows it. */
export class Device {
  /** With `account: false` it is at first launch, with no keyring. */
  static create(name, directory, page, { account = true, env: extra = {} } = {}) {
    const env = { COTERIE_HOME: join(directory, "home"), COTERIE_NO_KEYRING: "1", COTERIE_BROWSER: "true", ...extra };
    if (account) {
      env.COTERIE_KEY_FILE = join(directory, "key");
      execFileSync(binary("coterie"), ["init", "--name", name], { env: { ...cleanEnvironment(), ...env } });
    }
    return new Device(name, directory, page, env).start();
  }

  constructor(name, directory, page, env) {
    Object.assign(this, { name, directory, page, env });
    this.folder = this.newFolder("shared");
  }

  async start(...args) {
    const ui = resolve(import.meta.dirname, "../dist-test");
    return Object.assign(this, await startServer("coterie-bridge", ["--ui", ui, ...args], this.env));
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

  /** A second provider, "Coast", which does not become the default. */
  async connectSecond(model) {
    model.models = ["tern"];
    await this.call("provider.add", { name: "Coast", api: "openai", url: model.url, key: keyOf(this.name) });
  }

  async bodyOf(id, workspace) {
    return (await this.call("item.show", { id }, workspace)).body;
  }

  async open() {
    await this.page.goto(this.url);
    await this.page.locator("nav, #root > main").waitFor();
    return this.page;
  }
}
