import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, editor, field, messages, sidebar } from "./gestures.js";

const current = (page) => page.locator("mark[aria-current]");
const tally = (page) => page.getByRole("search").getByRole("status");

async function findHere(page, words) {
  await page.keyboard.press("Control+f");
  await expect(field(page, "Find in this item")).toBeFocused();
  await page.keyboard.type(words);
}

test("a long chat is read a page at a time, at its top and when finding in it", async ({ device }) => {
  const ada = await device("Ada");
  const turns = Array.from(
    { length: 600 },
    (_, at) => `Turn ${at}${[5, 300, 598].includes(at) ? " has a heron" : ""}.`,
  );
  await ada.call("import", { path: writeExport(ada.directory, [chat("Long", turns)]) });
  const page = await ada.open();
  const read = new Set();
  await page.route("**/call", async (route) => {
    if (route.request().postDataJSON().command !== "item.show") return route.continue();
    const response = await route.fetch();
    (await response.json()).messages?.forEach(({ id }) => read.add(id));
    await route.fulfill({ response });
  });
  await sidebar(page).getByRole("option", { name: "Long" }).click();
  await expect(messages(page).getByText("Turn 599.")).toBeInViewport();
  await field(page, "Messages").evaluate((thread) => thread.scrollTo(0, 0));
  await expect(messages(page).getByText("Turn 0.")).toBeInViewport();
  expect(read.size).toBeLessThan(200);

  await findHere(page, "heron");
  for (const [place, turn] of [
    ["1 of 3", 5],
    ["2 of 3", 300],
    ["3 of 3", 598],
    ["1 of 3", 5],
  ]) {
    await expect(tally(page)).toHaveText(place);
    await expect(messages(page).filter({ has: current(page) })).toContainText(`Turn ${turn} has`);
    await expect(current(page)).toBeInViewport();
    await page.keyboard.press("Enter");
  }
  await page.keyboard.press("Escape");
  await expect(page.getByRole("mark")).toHaveCount(0);
  expect(read.size).toBeLessThan(400);
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("Ctrl+F finds in a note, a file and a table", async ({ device }) => {
  const ada = await device("Ada");
  const lines = Array.from({ length: 400 }, (_, at) => `${at},${[150, 390].includes(at) ? "Heron" : "gull"}`);
  await ada.add("document", "Diary", lines.join("\n"));
  await ada.call("file.add", { name: "Log.txt", data: btoa(lines.join("\n")) });
  const { id } = await ada.call("file.add", { name: "Counts.csv", data: btoa(["Day,Bird", ...lines].join("\n")) });
  const { tables } = await ada.call("table.from_file", { id });
  await ada.call("item.edit", { id: tables[0].id, title: "Survey" });
  const page = await ada.open();
  await button(page, "Library").click();
  for (const title of ["Diary", "Log.txt", "Survey"]) {
    await page.getByRole("option", { name: title }).click();
    await expect(field(page, "Title")).toHaveValue(title);
    await findHere(page, "heron");
    const match = page.locator("mark[aria-current], [role=row][aria-current]");
    await expect(tally(page)).toHaveText("1 of 2");
    await expect(match).toBeInViewport();
    await page.keyboard.press("Shift+Enter");
    await expect(tally(page)).toHaveText("2 of 2");
    await expect(match).toBeInViewport();
    await page.keyboard.type("ry");
    await expect(tally(page)).toHaveText("No matches");
  }
});

test("a hit in a comment or an attachment shows what was found", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const id = await ada.add("document", "Plan", "We leave on Monday.");
  const filler = "And another thing.\n".repeat(40);
  for (const text of [`${filler}Mind the bittern.\n${filler}`, filler]) await ada.call("comment.add", { id, text });
  model.replies.push("Read.");
  const attachments = [{ name: "log.txt", data: btoa("One spoonbill at dusk") }];
  await ada.call("chat.send", { text: "Read this", attachments });
  const page = await ada.open();
  await button(page, "Search").click();
  await page.getByRole("searchbox").fill("bittern");
  await expect(page.getByRole("option", { name: "Plan" }).locator("time")).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(editor(page)).toHaveText("We leave on Monday.");
  await expect(page.getByRole("region", { name: "Comments" }).getByRole("mark")).toBeInViewport();
  await expect(page.getByRole("searchbox")).toBeFocused();
  await page.getByRole("searchbox").fill("spoonbill");
  await page.keyboard.press("Enter");
  await expect(field(page, "Content").getByRole("mark")).toHaveText(["spoonbill"]);
  await expect(button(page, "log.txt")).toBeInViewport();
});
