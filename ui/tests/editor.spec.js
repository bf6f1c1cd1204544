import { deliver, expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  editor,
  field,
  goTo,
  openItem,
  openLibrary,
  row,
  switcher,
  switchTo,
} from "./gestures.js";

const lines = (page) => editor(page).locator(".cm-line");

/** Runs `instead` for each of the page's saves, until the returned function is called. */
async function interceptSaves(page, instead) {
  let intercepting = true;
  await page.route("**/call", (route) =>
    intercepting && route.request().postDataJSON().command === "item.edit" ? instead(route) : route.continue(),
  );
  return () => (intercepting = false);
}

/** Keeps the page's text unsaved while something else happens. */
async function holdSaves(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await interceptSaves(page, (route) => released.then(() => route.continue()));
  return release;
}

const diskFull = (route) =>
  route.fulfill({ status: 400, json: { error: { code: "storage", message: "The disk is full." } } });

async function openShared({ ada, ben }, body) {
  const id = await ada.add("document", "Plan", body);
  await deliver(ada, ben);
  const page = await openLibrary(ben);
  await row(page, "Plan").click();
  await lines(page).last().click();
  await page.keyboard.press("End");
  return { id, page };
}

test("a note is written by keyboard alone and saves itself", async ({ device }) => {
  const ada = await device("Ada");
  const page = await ada.open();
  await switcher(page).waitFor();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("new note");
  await page.keyboard.press("Enter");
  await expect(field(page, "Title")).toBeFocused();
  await editor(page).waitFor();
  await page.keyboard.type("Packing\n- boots\nmap");
  await expect(row(page, "Packing")).toContainText("map");
  const [{ id }] = await ada.call("item.list");
  expect(await ada.bodyOf(id)).toBe("- boots\n- map");
});

test("typing through slow saves makes no conflict with oneself", async ({ device }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Notes");
  const page = await ada.open();
  await interceptSaves(page, (route) => page.waitForTimeout(900).then(() => route.continue()));
  await openItem(page, "Notes");
  await editor(page).click();
  await page.keyboard.type("abcdef", { delay: 700 });
  await expect.poll(() => ada.bodyOf(id)).toBe("abcdef");
  await expect(editor(page)).toHaveText("abcdef");
  expect(await ada.call("conflict.list")).toEqual([]);
});

test("the last keystroke before a switch lands in the workspace where it was typed", async ({ team }) => {
  const { id, page } = await openShared(team, "One");
  await page.keyboard.type(" more");
  await switchTo(page, "Personal");
  await goTo(page, "Library");
  await expect(page.getByText("Nothing here yet")).toBeVisible();
  expect(await team.ben.bodyOf(id, "field-notes")).toBe("One more");
});

test("a change that arrives leaves the cursor where it was", async ({ team }) => {
  const { id, page } = await openShared(team, "First\n\nLast");
  await page.keyboard.press("ArrowLeft");
  await team.ada.call("item.edit", { id, body: "A new opening\nFirst\n\nLast" });
  await deliver(team.ada, team.ben);
  await expect(lines(page).first()).toHaveText("A new opening");
  await page.keyboard.type("|");
  await expect.poll(() => team.ben.bodyOf(id)).toBe("A new opening\nFirst\n\nLas|t");
});

test("a change that arrives during typing waits, and then both are there", async ({ team }) => {
  const { id, page } = await openShared(team, "First\n\nMiddle\n\nLast");
  const release = await holdSaves(page);
  await page.keyboard.type(" by Ben");
  await team.ada.call("item.edit", { id, body: "First by Ada\n\nMiddle\n\nLast" });
  await deliver(team.ada, team.ben);
  await expect(row(page, "Plan")).toContainText("First by Ada");
  await expect(lines(page)).toHaveText(["First", "", "Middle", "", "Last by Ben"]);
  await page.keyboard.type("!");
  release();
  await expect(lines(page)).toHaveText(["First by Ada", "", "Middle", "", "Last by Ben!"]);
  expect(await team.ben.call("conflict.list")).toEqual([]);
});

test("when an arrival forks what is being typed, the person is told where their text went", async ({ team }) => {
  const { id, page } = await openShared(team, "Monday");
  const release = await holdSaves(page);
  await page.keyboard.type(" or Friday");
  await team.ada.call("item.edit", { id, body: "Tuesday" });
  await deliver(team.ada, team.ben);
  release();
  await expect(page.getByText("Your version is safe in a copy.")).toBeVisible();
  await button(page, "Review").click();
  await expect(field(page, "Text of the copy")).toHaveText("Monday or Friday");
  await expect(field(page, "Original text")).toHaveText("Tuesday");
});

test("text that cannot be saved is kept across navigation, holds up a switch, and is saved in the end", async ({
  team,
}) => {
  await team.ben.add("document", "Other");
  const { id, page } = await openShared(team, "Keep");
  const mend = await interceptSaves(page, diskFull);
  await page.keyboard.type(" this");
  await row(page, "Other").click();
  await expect(page.getByRole("alert")).toContainText("“Plan” is not saved yet. The disk is full.");
  await choose(page, /^Switch workspace/, "Personal");
  await agree(page, "Cancel");
  await row(page, "Plan").click();
  await expect(editor(page)).toHaveText("Keep this");
  mend();
  await expect(page.getByRole("alert")).toBeHidden();
  expect(await team.ben.bodyOf(id)).toBe("Keep this");
});

test("text that a workspace will not take can be saved to the personal one", async ({ team }) => {
  const { page } = await openShared(team, "Mine");
  const release = await holdSaves(page);
  await page.keyboard.type(" still");
  await team.ada.call("member.role", { name: "Ben", role: "viewer" });
  await deliver(team.ada, team.ben);
  release();
  await button(page, "Save to Personal").click();
  await expect(page.getByRole("alert")).toBeHidden();
  const [{ id }] = await team.ben.call("item.list", {}, "personal");
  expect(await team.ben.bodyOf(id, "personal")).toBe("Mine still");
});

test("editing a file with Windows line ends changes only the edited line", async ({ device }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Old", "one\r\ntwo\r\nthree");
  const page = await ada.open();
  await openItem(page, "Old");
  await editor(page).press("Control+End");
  await page.keyboard.type("!");
  await expect.poll(() => ada.bodyOf(id)).toBe("one\r\ntwo\r\nthree!");
});
