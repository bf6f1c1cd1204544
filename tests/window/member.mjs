import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { binary, cleanEnvironment } from "../../ui/tests/programs.js";
import { eventually, WebDriver } from "./webdriver.mjs";

export const on = {
  button: (name) => `//button[not(@disabled)][normalize-space()="${name}" or @aria-label="${name}"]`,
  field: (label) => `//*[@aria-label="${label}" or @id=//label[.="${label}"]/@for]`,
  role: (role, text) => `//*[@role="${role}"][contains(., "${text}")]`,
  switcher: `//button[contains(., "Switch workspace")]`,
  syncLine: `//button[starts-with(@aria-label, "Sync:")]`,
  titles: `//*[@role="option"]/div/bdi`,
  composer: `//textarea[@aria-label="Message"]`,
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Every place where the app or its webview may write is under `directory`, so that a scan of it misses nothing. */
function confinedTo(directory) {
  const places = [
    "HOME",
    "TMPDIR",
    "XDG_DATA_HOME",
    "XDG_CONFIG_HOME",
    "XDG_CACHE_HOME",
    "XDG_STATE_HOME",
    "XDG_RUNTIME_DIR",
  ];
  const env = Object.fromEntries(places.map((name) => [name, join(directory, name.toLowerCase())]));
  Object.values(env).forEach((path) => mkdirSync(path, { recursive: true, mode: 0o700 }));
  return { ...env, COTERIE_HOME: join(directory, "data") };
}

/** One person at the real window. */
export class Member {
  /** `services` is a shell command that starts whatever else their desktop has, on the same bus. */
  static async arrive(name, directory, env = {}, { program = "coterie-desktop", services = "" } = {}) {
    const port = await freePort();
    const driver = spawn("dbus-run-session", ["--", "sh", "-c", `${services}\nexec WebKitWebDriver --port=${port}`], {
      detached: true,
      stdio: "ignore",
      env: {
        ...cleanEnvironment(),
        ...confinedTo(directory),
        TAURI_WEBVIEW_AUTOMATION: "true",
        COTERIE_NO_KEYRING: "1",
        NO_AT_BRIDGE: "1",
        GTK_USE_PORTAL: "0",
        GIO_USE_VFS: "local",
        ...env,
      },
    });
    const exited = once(driver, "exit");
    const stop = () => (process.kill(-driver.pid), exited);
    try {
      return new Member(name, await WebDriver.start(`http://127.0.0.1:${port}`, binary(program)), stop);
    } catch (error) {
      await stop();
      throw error;
    }
  }

  constructor(name, window, stop) {
    Object.assign(this, { name, window, stop });
  }

  press(name) {
    return this.window.click(on.button(name));
  }

  async fill(values) {
    for (const [label, text] of Object.entries(values)) await this.window.type(on.field(label), text);
  }

  async chooseInSwitcher(name) {
    await this.window.click(on.switcher);
    await this.window.click(on.role("menuitem", name));
  }

  /** Waits until what matches reads as `expected`, in any order, or holds a match for a pattern. */
  sees(xpath, expected) {
    return eventually(async () => {
      const found = await this.window.read(xpath);
      if (expected instanceof RegExp) assert.match(found.join("\n"), expected);
      else assert.deepEqual(found.toSorted(), expected.toSorted());
      return found;
    }).catch(async (error) => {
      throw new Error(`${error.message}\n${this.name}'s window shows: ${await this.window.read("//body")}`);
    });
  }

  async syncNow() {
    await this.window.click(on.syncLine);
    await this.press("Sync now");
    await this.sees(on.button("Sync now"), ["Sync now"]);
    await this.window.click(on.syncLine);
  }

  /** Safe to call twice. */
  leave() {
    return (this.left ??= this.window.quit().finally(this.stop));
  }
}
