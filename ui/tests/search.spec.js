import { deliver, expect, test } from "./devices.js";
import { button, editor, field, row, rows } from "./gestures.js";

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
  await button(page, /^All commands/).click();
  await page.keyboard.type("heron");
  await page.getByRole("dialog").getByRole("option", { name: "Birds" }).click();
  await expect(editor(page)).toHaveText("A grey heron");
});

test("forms, phrases, parts of names, emoji and symbols are marked", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Found", "Two invoices for the red door 🔥, from getUserProfile in C++ (Stromrechnung)");
  await ada.add("document", "Other", "A door, red, with vitamin C");
  const page = await ada.open();
  await page.getByRole("button", { name: "Search" }).click();
  for (const [typed, match] of [
    ["invoicing", "invoices"],
    ["“red door”", "red door"],
    ["UserProfile", "UserProfile"],
    ["🔥", "🔥"],
    ["c++", "C++"],
    ["Rechnung", "rechnung"],
  ]) {
    await page.getByRole("searchbox").fill(typed);
    await expect(row(page, "Found").getByRole("mark")).toHaveText(match);
    await expect(rows(page)).toHaveCount(1);
  }
});

test("filters narrow by kind, person, tag and date", async ({ team: { ada, ben } }) => {
  await ada.call("item.add", { kind: "document", title: "Survey", body: "A grey heron", tags: ["birds"] });
  await ada.add("context", "Habitat", "Where the heron nests");
  await ben.add("document", "Sighting", "One heron at dawn");
  await deliver(ben, ada);
  const page = await ada.open();
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("heron");
  const filters = page.getByRole("group", { name: "Filters" });
  const choose = async (filter, name) => {
    await filters.getByRole("button", { name: filter }).click();
    await page.getByRole("menuitemradio", { name }).click();
  };
  for (const [filter, option, title] of [
    ["Kind", "Contexts", /Habitat/],
    ["Person", "Ben", /Sighting/],
    ["Tag", "birds", /Survey/],
  ]) {
    await expect(rows(page)).toHaveCount(3);
    await choose(filter, option);
    await expect(rows(page)).toHaveText([title]);
    await filters.getByRole("button", { name: "Clear the filters" }).click();
  }
  await choose("Date", "Between dates");
  await filters.getByLabel("To", { exact: true }).fill("2020-05-06");
  await expect(page.getByText("No results")).toBeVisible();
  await choose("Date", "Past 7 days");
  await expect(rows(page)).toHaveCount(3);
  await choose("Kind", "Tables");
  await page.getByRole("button", { name: "Search without filters" }).click();
  await expect(rows(page)).toHaveCount(3);
});
