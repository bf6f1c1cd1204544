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

/** Runs `visit` with the member and the model, and clears up after it. */
export async function withLongChat(visit) {
  const directory = mkdtempSync(join(tmpdir(), "coterie-window-"));
  const model = await startModel();
  let member;
  try {
    const device = await Device.create("Ada", directory);
    const turns = Array.from({ length }, (_, index) => `Turn ${index}.${index % 2 ? answer : ""}`);
    const path = writeExport(directory, [chat(title, turns)]);
    await device
      .call("import", { path })
      .then(() => device.connect(model))
      .finally(device.stop);
    member = await Member.arrive("Ada", directory, device.env);
    await member.sees(on.titles, [title]);
    await visit(member, model);
  } finally {
    model.stop();
    await member?.leave();
    rmSync(directory, { recursive: true, maxRetries: 5 });
  }
}
