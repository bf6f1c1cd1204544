import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import {
  agree,
  button,
  choose,
  editor,
  field,
  fill,
  goTo,
  openItem,
  openLibrary,
  row,
  rows,
  sidebar,
  switchTo,
} from "./gestures.js";

test("an item is filed in a folder, tagged, pinned and archived", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("context", "House style");
  await ada.add("prompt", "Reviewer");
  const page = await ada.open();
  await button(sidebar(page), "New folder").click();
  await fill(page, { Name: "Writing" });
  await button(page, "Create folder").click();
  await expect(page.getByText("This folder is empty")).toBeVisible();

  await goTo(page, "Assistant", "Instructions");
  await row(page, "House style").click();
  await choose(page, "Item actions", "Move to a folder");
  await page.getByRole("dialog").getByRole("option", { name: "Writing" }).click();
  await field(page, "Add a tag").fill("house");
  await page.keyboard.press("Enter");
  await button(page, "Pin").click();
  await expect(button(field(sidebar(page), "Pinned"), "House style")).toBeVisible();
  await button(sidebar(page), "Writing").click();
  await expect(rows(page)).toHaveText([/House style/]);
  await goTo(page, "Library", "Tag");
  await page.getByRole("menuitemradio", { name: "house" }).click();
  await expect(rows(page)).toHaveText([/House style/]);

  await row(page, "House style").click();
  await choose(page, "Item actions", "Archive");
  await goTo(page, "Assistant", "Instructions");
  await expect(rows(page)).toHaveText([/Reviewer/]);
  await goTo(page, "Library", "Archive");
  await expect(rows(page)).toHaveText([/House style/]);
});

test("deleting can be undone, and emptying the trash is confirmed", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Draft");
  const page = await openLibrary(ada);
  await row(page, "Draft").click();
  await choose(page, "Item actions", "Move to the trash");
  await expect(rows(page)).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(field(page, "Title")).toHaveValue("Draft");

  await choose(page, "Item actions", "Move to the trash");
  await expect(rows(page)).toHaveCount(0);
  await goTo(page, "Library", "Trash");
  await button(page, "Empty trash").click();
  await expect(page.getByRole("alertdialog")).toContainText("beyond Coterie’s reach");
  await agree(page, "Erase for good");
  await expect(page.getByText("The trash is empty")).toBeVisible();
});

test("an earlier version is restored from the history", async ({ device }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Essay", "The good opening");
  await ada.call("item.edit", { id, body: "A worse opening" });
  const page = await openLibrary(ada);
  await row(page, "Essay").click();
  await choose(page, "Item actions", "History");
  await expect(field(page, "Text then")).toHaveText("The good opening");
  await button(page, "Restore this version").click();
  await expect(editor(page)).toHaveText("The good opening");
});

test("an item moves to a shared workspace after saying who will see it", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Proposal");
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  const page = await ada.open();
  await switchTo(page, "Personal");
  await openItem(page, "Proposal");
  await choose(page, "Item actions", "Copy to another workspace");
  await expect(page.getByText("Everyone in “Lab” will see it.")).toBeVisible();
  await page.getByLabel("Move it").check();
  await button(page, "Move").click();
  await expect(page.getByText("Nothing here yet")).toBeVisible();
  await switchTo(page, "Lab");
  await goTo(page, "Library");
  await expect(row(page, "Proposal")).toBeVisible();
});

test("a long list draws few rows, and the keyboard reaches its end", async ({ device }) => {
  const ada = await device("Ada");
  const chats = Array.from({ length: 450 }, (_, index) => chat(`Chat ${index}`, ["Hello"]));
  await ada.call("import", { path: writeExport(ada.directory, chats) });
  const [last] = await ada.call("item.list", { offset: 449, limit: 1 });
  const page = await ada.open();
  await page.getByRole("listbox").press("End");
  await expect(field(page, "Title")).toHaveValue(last.title);
  await expect(row(page, last.title)).toBeInViewport();
  expect(await rows(page).count()).toBeLessThan(40);
});
