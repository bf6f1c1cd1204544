import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./devices.js";
import { chat, pixel, writeExport } from "./exports.js";
import { button, editor, field, fill, goTo, openItem, row, rows, runCommand } from "./gestures.js";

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
  await goTo(page, "Library");
  await expect(row(page, "Moss")).toContainText("Grows on the north side.");
});

test("a vault’s note shows its pictures and follows its links, and what is missing is named", async ({ device }) => {
  const ada = await device("Ada");
  const vault = ada.newFolder("vault");
  const trip = [
    "---\nplace: Kyoto\n---",
    '![[map_a_@2x.png|300]] ![](the%20gäte.png) <img src="the gäte.png" width="40">',
    "[[Other note|alias]] [[Other note#Inns]] [text](Other%20note.md) ![[ticket.txt]]",
    "[[Unwritten]] `[[Other note]]` ![](lost.png) ![](https://example.invalid/far.png)",
    "| Where |\n|-|\n| [[Other note\\|cell]] |",
  ];
  const files = {
    "Trip.md": trip.join("\n\n"),
    "Other note.md": "Inns",
    "map_a_@2x.png": pixel,
    "the gäte.png": pixel,
  };
  for (const [name, content] of Object.entries({ ...files, "ticket.txt": "Seat 4" }))
    writeFileSync(join(vault, name), content);
  const page = await ada.open();
  await expect(await importPath(page, vault)).toContainText(/1 left out.*lost\.png/);
  await button(page, "Done").click();
  await openItem(page, "Trip");
  const note = page.locator(".prose");
  const widths = () => note.locator("img").evaluateAll((all) => all.map((it) => it.naturalWidth && it.width));
  await expect.poll(widths).toEqual([300, 1, 40]);
  await expect(note.getByRole("definition")).toHaveText("Kyoto");
  await expect(note.getByRole("link")).toHaveText([
    "alias",
    "Other note › Inns",
    "text",
    /ticket/,
    /not loaded/,
    "cell",
  ]);
  await expect(note).toContainText("[[Unwritten]] [[Other note]] lost.png (not found)");
  await note.getByRole("link", { name: "alias" }).click();
  await expect(editor(page)).toHaveText("Inns");
  await row(page, "Trip").click();
  await button(field(page, "Content"), "Edit").click();
  await expect(editor(page)).toContainText("place: Kyoto");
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
