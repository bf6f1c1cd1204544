import { renameSync } from "node:fs";
import { deliver, expect, meet, test } from "./devices.js";
import { agree, button, entry, field, fill, goTo, reloading, row, runCommand, switcher } from "./gestures.js";

async function settings(person) {
  const page = await person.open();
  await runCommand(page, "Workspace settings");
  return page;
}

test("a new name and a theme override reach the other members", async ({ team: { ada, ben } }) => {
  const page = await settings(ada);
  await fill(page, { Name: "Expedition" });
  await button(page, "Save").click();
  await field(page, "Theme in this workspace").selectOption("dark");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await ben.open();
  await deliver(ada, ben);
  await expect(switcher(ben.page)).toContainText("Expedition");
  await expect(ben.page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("an archived workspace hides its content until it is unarchived", async ({ team: { ada } }) => {
  await ada.add("document", "Log");
  const page = await settings(ada);
  await button(page, "Archive…").click();
  await agree(page, "Archive");
  await expect(page.getByText("This workspace is archived", { exact: true })).toBeVisible();
  await button(page, "Unarchive").click();
  await goTo(page, "Library");
  await expect(row(page, "Log")).toBeVisible();
});

test("the owner can leave only after a transfer", async ({ team: { ada, ben } }) => {
  const page = await settings(ada);
  await field(page, "New owner").selectOption("Ben");
  await expect(button(page, "Leave…")).toBeHidden();
  await button(page, "Transfer…").click();
  await agree(page, "Transfer");
  await expect(page.getByText("Ben becomes the owner")).toBeVisible();
  await meet(ada, ben);
  await button(page, "Leave…").click();
  await reloading(page, () => agree(page, "Leave"));
  await expect(switcher(page)).toContainText("Only you");
});

test("deleting is confirmed, and the other members are told", async ({ team: { ada, ben } }) => {
  const page = await settings(ada);
  await button(page, "Delete…").click();
  await reloading(page, () => agree(page, "Delete for everyone"));
  await ben.open();
  await deliver(ada, ben).catch((error) => expect(error.message).toContain('"removed"'));
  await expect(ben.page.getByText("This workspace was deleted", { exact: true })).toBeVisible();
});

test("with its folder gone a workspace counts its unsent changes, and sends them once pointed at it", async ({
  team: { ada },
}) => {
  const page = await ada.open();
  renameSync(ada.folder, `${ada.folder}-moved`);
  await ada.add("document", "Written offline");
  await button(page, "Sync: Folder not found").click();
  await expect(page.getByRole("dialog", { name: "Sync" })).toContainText("1 change to send");
  await button(page, "Sync settings").click();
  await fill(page, { Folder: `${ada.folder}-moved` });
  await button(page, "Use this place").click();
  await expect(page.getByText("Connected.")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(button(page, "Sync: Synced")).toBeVisible();
});

test("activity is filtered by person and by kind", async ({ team: { ada, ben } }) => {
  await ben.add("document", "Sightings");
  await deliver(ben, ada);
  const page = await settings(ada);
  await button(page, "Change key").click();
  await expect(page.getByText("The workspace has a new key.")).toBeVisible();
  await button(page, "Close").click();
  await goTo(page, "Inbox", "Activity");
  await expect(entry(page, "Sightings")).toContainText("Ben");
  await field(page, "Person").selectOption("Ada");
  await expect(entry(page, "Sightings")).toBeHidden();
  await field(page, "Kind of activity").selectOption("keys");
  await expect(entry(page, "invited")).toBeHidden();
  await expect(entry(page, "key").first()).toContainText("Ada");
});

test("the window follows when another workspace is made active outside it", async ({ team: { ada } }) => {
  const page = await ada.open();
  await expect(switcher(page)).toContainText("Field notes");
  await reloading(page, () => ada.call("workspace.switch", { slug: "personal" }));
  await expect(switcher(page)).toContainText("Only you");
});
