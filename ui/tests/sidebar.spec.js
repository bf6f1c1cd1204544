import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { agree, button, chatRows, enter, exchange, field, pick } from "./gestures.js";

const named = (page, title) => chatRows(page).filter({ hasText: title });

test("chats are grouped by date with a preview, and are renamed, deleted and moved where they stand", async ({
  team: { ada },
}) => {
  const old = ["Alder", "Birch", "Cedar"].map((title) =>
    chat(title, ["What is it?", `**${title}** is a [tree](https://example.com).`]),
  );
  await ada.call("import", { path: writeExport(ada.directory, old) });
  await ada.add("conversation", "Dune", "Sand");
  await ada.add("folder", "Trees");
  const page = await ada.open();
  await expect(field(page, "Chats")).toContainText(/^TodayDune.*June 2025/);
  await expect(named(page, "Alder")).toContainText("Alder is a tree.");

  await named(page, "Dune").click();
  await page.keyboard.press("F2");
  await enter(page, "Name", "Beach");
  await expect(field(page, "Title")).toHaveValue("Beach");

  await chatRows(page).nth(1).click();
  await chatRows(page)
    .nth(3)
    .click({ modifiers: ["Shift"] });
  await expect(page.getByText("3 selected")).toBeVisible();
  await page.keyboard.press("Delete");
  await expect(chatRows(page)).toHaveText([/Beach/]);
  await button(page, "Undo").click();
  await expect(chatRows(page)).toHaveCount(4);
  await expect(page.getByText("3 selected")).toBeHidden();

  const inFolder = async () => (await ada.call("item.list", { kind: "conversation" })).filter(({ parent }) => parent);
  async function moveTwo(place) {
    await named(page, "Alder").click();
    await expect(field(page, "Title")).toHaveValue("Alder");
    await named(page, "Cedar").click({ modifiers: ["Control"] });
    await named(page, "Cedar").click({ button: "right" });
    await page.getByRole("menuitem", { name: "Move to a folder" }).click();
    await pick(page, place);
  }
  await moveTwo("Trees");
  await expect.poll(async () => (await inFolder()).map(({ title }) => title).sort()).toEqual(["Alder", "Cedar"]);
  await button(page, "Undo").click();
  await expect.poll(inFolder).toEqual([]);
  await ada.open();

  // Moving back would change the readers again, and must ask as this did.
  await moveTwo("Private");
  await agree(page, "Move");
  await expect(page.getByText("Moved to Private.")).toBeVisible();
  await expect(button(page, "Undo")).toBeHidden();
});

test("each pane is one stop for Tab, and typing goes to the composer", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const page = await ada.open();
  for (const text of ["One", "Two", "Three"]) await exchange(page, text);
  const composer = field(page, "Message");
  for (const key of ["Tab", "Shift+Tab"]) {
    const stops = [];
    do {
      await page.keyboard.press(key);
      stops.push(await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent));
    } while (stops.at(-1) !== "Message" && stops.length < 20);
    expect(stops.length, stops.join(", ")).toBeLessThanOrEqual(5);
  }
  await chatRows(page).click();
  await page.keyboard.type("And four");
  await expect(composer).toHaveValue("And four");
  await button(page, "Edit as a new branch").last().click();
  await page.keyboard.press("Escape");
  await expect(composer).toBeFocused();
  await button(page, "Regenerate").last().click();
  await expect(composer).toBeFocused();
});
