// The real window on a conversation of 5,000 messages, for the test and the benchmark.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Device } from "../../ui/tests/device.js";
import { chat, writeExport } from "../../ui/tests/exports.js";
import { startModel } from "../../ui/tests/model.js";
import { Member, on } from "./member.mjs";

export const length = 5000;
export const title = "Epic";

const paragraph = "The herons were counted at **dawn** from the north hide, and again at dusk from the `boat`. ".repeat(
  4,
);
const answer = `\n\n${paragraph}\n\n- Marked: 42\n- Seen again: 11\n\n${paragraph}`;

export async function openLongChat() {
  const directory = mkdtempSync(join(tmpdir(), "coterie-window-"));
  const model = await startModel();
  const device = await Device.create("Ada", directory);
  const turns = Array.from({ length }, (_, index) => `Turn ${index}.${index % 2 ? answer : ""}`);
  await device.call("import", { path: writeExport(directory, [chat(title, turns)]) });
  await device.connect(model);
  await device.stop();
  const member = await Member.arrive("Ada", directory, device.env);
  await member.sees(on.titles, [title]);
  async function close() {
    await member.leave();
    model.stop();
    rmSync(directory, { recursive: true, maxRetries: 5 });
  }
  return { member, model, close };
}
