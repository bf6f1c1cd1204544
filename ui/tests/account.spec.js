import { expect, test } from "./devices.js";
import {
  agree,
  button,
  editor,
  entry,
  field,
  fill,
  goTo,
  openLibrary,
  openTab,
  reloading,
  row,
  rows,
  runCommand,
  settingsPart,
  switcher,
} from "./gestures.js";

const passphrase = { Passphrase: "correct horse battery", "Repeat passphrase": "correct horse battery" };

test("first launch lands in the personal workspace, and only the right passphrase unlocks it", async ({ device }) => {
  const page = await (await device("Ada", { account: false })).open();
  await fill(page, { "Your name": "Ada", ...passphrase, "Repeat passphrase": "mistyped" });
  await button(page, "Get started").click();
  await expect(field(page, "Repeat passphrase")).toHaveJSProperty("validationMessage", "The two passphrases differ.");
  await fill(page, passphrase);
  await button(page, "Get started").click();
  await expect(switcher(page)).toContainText("Only you");

  await page.keyboard.press("Control+Shift+L");
  await fill(page, { Passphrase: "wrong" });
  await button(page, "Unlock").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await fill(page, { Passphrase: passphrase.Passphrase });
  await button(page, "Unlock").click();
  await expect(switcher(page)).toBeVisible();
});

test("text that a lock catches unsaved is hidden, kept, and saved after the unlock", async ({ device }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Diary");
  const page = await openLibrary(ada);
  await row(page, "Diary").click();
  await page.route("**/call", async (route) => {
    if (route.request().postDataJSON().command === "item.edit") {
      await ada.call("account.lock");
      await route.continue();
      await page.unroute("**/call");
    } else await route.continue();
  });
  await editor(page).fill("Last words");
  await expect(page.getByText("Your latest edits are kept")).toBeVisible();
  await expect(page.locator("body")).not.toContainText(/Diary|Last words/);
  await button(page, "Unlock").click();
  await expect(editor(page)).toHaveText("Last words");
  await expect.poll(() => ada.bodyOf(id)).toBe("Last words");
});

test("the recovery phrase and the synced folder bring the personal workspace to a new device", async ({ device }) => {
  const old = await device("Ada");
  await old.add("document", "Recipes");
  await runCommand(await old.open(), "Sync settings");
  await fill(old.page, { Folder: old.folder });
  await button(old.page, "Turn on sync").click();
  await expect(old.page.getByText("Connected.")).toBeVisible();
  await openTab(old.page, "Account");
  await button(old.page, "Show…").click();
  await button(old.page, "Show the phrase").click();
  const words = old.page.getByRole("list", { name: "Recovery phrase" }).getByRole("listitem");
  await expect(words).toHaveCount(24);

  const page = await (await device("Ada", { account: false })).open();
  await button(page, "I have a recovery phrase").click();
  await fill(page, { "Recovery phrase": (await words.allTextContents()).join(" "), ...passphrase });
  await button(page, "Restore").click();
  await fill(page, { Folder: old.folder });
  await button(page, "Reconnect").click();
  await goTo(page, "Library");
  await expect(row(page, "Recipes")).toBeVisible();
});

test("profiles keep their items apart, and can be renamed and deleted", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Holiday");
  const [{ name: first }] = await ada.call("profile.list");
  const page = await ada.open();
  await runCommand(page, "Profiles");
  await fill(page, { "New profile": "Wrok" });
  await button(page, "Add profile").click();
  await button(page, "Rename Wrok").click();
  await fill(page, { "New name for Wrok": "Work" });
  await button(settingsPart(page, "profiles"), "Rename").click();
  await expect(button(page, "Rename Work")).toBeVisible();
  await reloading(page, () => button(entry(page, "Work"), "Switch").click());
  await expect(switcher(page)).toContainText("Work");
  await goTo(page, "Library");
  await expect(page.getByText("Nothing here yet")).toBeVisible();

  await ada.add("document", "Budget");
  await reloading(page, () => runCommand(page, `Switch to profile ${first}`));
  await goTo(page, "Library");
  await expect(rows(page)).toHaveText([/Holiday/]);
  await runCommand(page, "Profiles");
  await button(page, "Delete Work").click();
  await agree(page, "Delete profile");
  await expect(page.getByRole("list", { name: "Profiles" }).getByRole("listitem")).toHaveCount(1);
});

test("the theme is remembered by the core, and the health check passes", async ({ device }) => {
  const page = await (await device("Ada")).open();
  await runCommand(page, "Theme: Dark");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await runCommand(page, "Health check");
  await button(page, "Run check").click();
  await expect(page.getByText("Everything is in order.")).toBeVisible();
});
