import { collide, deliver, expect, test } from "./devices.js";
import { button, editor, field, goTo, openLibrary, row, rows, sidebar } from "./gestures.js";

async function review(team) {
  const id = await collide(team);
  const page = await openLibrary(team.ada);
  await expect(row(page, "[Ben's copy] Plan")).toBeVisible();
  await expect(button(sidebar(page), "Inbox 1")).toBeVisible();
  await goTo(page, "Inbox", "Conflicts");
  return { id, page };
}

for (const [choice, day, items] of [
  ["Keep mine", "Tuesday", 1],
  ["Keep Ben’s", "Friday", 1],
  ["Keep both", "Tuesday", 2],
]) {
  test(`"${choice}" settles a conflict for both members`, async ({ team }) => {
    const { id, page } = await review(team);
    await button(page, choice).click();
    await expect(button(sidebar(page), "Inbox")).toBeVisible();
    await expect(rows(page)).toHaveCount(items);
    await deliver(team.ada, team.ben);
    expect(await team.ben.bodyOf(id)).toContain(day);
    expect(await team.ben.call("conflict.list")).toEqual([]);
  });
}

test("differences are marked, and a merge by hand survives looking elsewhere", async ({ team }) => {
  const { id, page } = await review(team);
  await expect(page.locator(".cm-changedLine")).toHaveText(["We leave on Tuesday.", "We leave on Friday."]);
  await button(page, "Merge by hand").click();
  await expect(field(page, "Merged text")).toBeFocused();
  await page.keyboard.press("End");
  await page.keyboard.type(" Or Friday.");
  await goTo(page, "Library", "Notes");
  await goTo(page, "Inbox", "Conflicts");
  await button(page, "Save merge").click();
  await expect(editor(page)).toContainText("We leave on Tuesday. Or Friday.");
  expect(await team.ada.bodyOf(id)).toBe("We leave on Tuesday. Or Friday.\n\nBring boots.\n");
});
