import { expect, test } from "./devices.js";
import { editor, field, row, rows } from "./gestures.js";

test("search ignores case and accents, finds Japanese, and marks the match", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Paris", "Meet at the Café de Flore.");
  await ada.add("context", "Tokyo", "明日は東京タワーに行きます。");
  const page = await ada.open();
  await page.getByRole("button", { name: "Search" }).click();
  for (const [typed, title, match] of [
    ["CAFE", "Paris", "Café"],
    ["東京", "Tokyo", "東京"],
  ]) {
    await page.getByRole("searchbox").fill(typed);
    await expect(row(page, title).getByRole("mark")).toHaveText(match);
    await expect(rows(page)).toHaveCount(1);
  }
  await page.keyboard.press("Enter");
  await expect(field(page, "Title")).toHaveValue("Tokyo");
  await page.getByRole("searchbox").fill('"nowhere* (');
  await expect(page.getByText("No results")).toBeVisible();
});

test("another workspace's items are found only on request, and only to read", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Diary", "A private heron");
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  const page = await ada.open();
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("heron");
  await expect(page.getByText("No results")).toBeVisible();
  await page.getByLabel("Search all my workspaces").check();
  await row(page, "Diary").click();
  await expect(field(page, "Content")).toContainText(/This is in another workspace.*A private heron/);
  await expect(editor(page)).toHaveCount(0);
});

test("the command palette finds content too", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Birds", "A grey heron");
  const page = await ada.open();
  await page.getByRole("navigation").getByRole("button", { name: "Command palette" }).click();
  await page.keyboard.type("heron");
  await page.getByRole("dialog").getByRole("option", { name: "Birds" }).click();
  await expect(editor(page)).toHaveText("A grey heron");
});
