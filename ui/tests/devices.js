import { test as base, expect } from "@playwright/test";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Device } from "./device.js";
import { startListener } from "./diagrams.js";
import { startHub } from "./embedding.js";
import { startModel } from "./model.js";
import { carry, startFakeDrive } from "./programs.js";
import { serverFixture } from "./servers.js";

export { expect };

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
  device: async ({ context }, use) => {
    const root = mkdtempSync(join(tmpdir(), "coterie-ui-"));
    const devices = [];
    const crashes = [];
    context.on("weberror", (error) => crashes.push(error.error().stack));
    await use(async (name, options) => {
      const device = await Device.create(name, mkdtempSync(join(root, "device-")), await context.newPage(), options);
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
  serve: serverFixture,
  model: serving(startModel),
  secondModel: serving(startModel),
  listener: serving(startListener),
  hub: [serving(startHub), { timeout: 300_000 }],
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
