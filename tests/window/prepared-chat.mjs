// The real window on an account that has a model and one conversation.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Device } from "../../ui/tests/device.js";
import { chat, writeExport } from "../../ui/tests/exports.js";
import { startModel } from "../../ui/tests/model.js";
import { Member, on } from "./member.mjs";

/** Runs `visit` with the member, the model and their directory, and clears up after it. `prepare` is given the device first. */
export async function withChat(title, turns, visit, { prepare, services } = {}) {
  const directory = mkdtempSync(join(tmpdir(), "coterie-window-"));
  const model = await startModel();
  let member;
  try {
    const device = await Device.create("Ada", directory);
    const path = writeExport(directory, [chat(title, turns)]);
    await device
      .call("import", { path })
      .then(() => device.connect(model))
      .then(() => prepare?.(device))
      .finally(device.stop);
    member = await Member.arrive("Ada", directory, device.env, { services });
    await member.sees(on.titles, [title]);
    await visit(member, model, directory);
  } finally {
    model.stop();
    await member?.leave();
    rmSync(directory, { recursive: true, maxRetries: 5 });
  }
}
