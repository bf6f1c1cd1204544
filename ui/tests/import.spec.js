import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, fill, row, rows, runCommand } from "./gestures.js";

async function importPath(page, path) {
  await runCommand(page, "Import");
  await fill(page, { "File or folder": path });
  await button(page, "Import").click();
  return page.getByRole("dialog");
}

test("a ChatGPT export comes in once, however often it is imported", async ({ device }) => {
  const ada = await device("Ada");
  const path = writeExport(ada.directory, [
    chat("Bread", ["How long to prove?", "Overnight."]),
    chat("Tax", ["When?"]),
  ]);
  const page = await ada.open();
  for (const tally of [/Imported\s*2/, /Unchanged\s*2/]) {
    await expect(await importPath(page, path)).toContainText(tally);
    await button(page, "Done").click();
    await expect(rows(page)).toHaveCount(2);
  }
  await row(page, "Bread").click();
  await expect(page.getByRole("article")).toContainText(["How long to prove?", "Overnight."]);
});

test("a folder of Markdown files becomes documents, after saying who will see them", async ({ team: { ada } }) => {
  const notes = ada.newFolder("notes");
  writeFileSync(join(notes, "Moss.md"), "Grows on the north side.");
  const page = await ada.open();
  await runCommand(page, "Import");
  await expect(page.getByRole("dialog")).toContainText("you, Ben and anyone who joins later");
  await fill(page, { "File or folder": notes });
  await button(page, "Import").click();
  await button(page, "Done").click();
  await expect(row(page, "Moss")).toContainText("Grows on the north side.");
});

test("a file that is no export gives an error and changes nothing", async ({ device }) => {
  const ada = await device("Ada");
  const path = join(ada.directory, "holiday.json");
  writeFileSync(path, "not an export");
  const dialog = await importPath(await ada.open(), path);
  await expect(dialog.getByRole("alert")).toBeVisible();
  expect(await ada.call("item.list")).toEqual([]);
});

test("a long import shows its progress and can be cancelled", async ({ device }) => {
  const ada = await device("Ada");
  const chats = Array.from({ length: 20_000 }, (_, index) => chat(`Chat ${index}`, ["Question", "Answer"]));
  const dialog = await importPath(await ada.open(), writeExport(ada.directory, chats));
  await expect(dialog.getByRole("status")).toContainText(/\d/);
  await button(dialog, "Cancel").click();
  await expect(dialog).toContainText("Import stopped.");
  expect((await ada.call("item.count")).count).toBeLessThan(chats.length);
});
