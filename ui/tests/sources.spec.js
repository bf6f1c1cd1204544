import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, editor, field, say, startChat } from "./gestures.js";

const sought = "The Saltcote ferry leaves at **six**, tide allowing.";
const filler = (count, from = 0) =>
  Array.from(
    { length: count },
    (_, index) => `Plot ${from + index}: rósa, 北の湿地 and reeds, all counted twice by the morning team.`,
  );
const buried = (depth = 150) => [...filler(depth), sought, ...filler(150, depth)].join("\n\n");

/** Asks what only the source answers, and follows the reply's link to it. */
async function openSource(ada, model, title) {
  const page = await startChat(ada, model);
  await say(page, "When does the Saltcote ferry leave?");
  await button(field(page, "Used for this reply"), title).click();
  return page;
}

async function expectMarked(page) {
  await expect(page.locator("mark", { hasText: "Saltcote ferry" })).toBeInViewport();
  await expect(page.locator("mark", { hasText: /Plot (0|299):/ })).toHaveCount(0);
}

test("a conversation opens at the passage, far back and deep in a long message", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.call("settings.set", { key: "recall_conversations", value: true });
  const turns = [...filler(41), `$a$ and \\(b\\)\n\n${buried()}`, ...filler(250)];
  await ada.call("import", { path: writeExport(ada.directory, [chat("Crossing", turns)]) });
  const page = await openSource(ada, model, "Crossing");
  await expectMarked(page);
  await expect(page.locator("strong mark")).toHaveText("six");

  await field(page, "Messages").hover();
  await page.mouse.wheel(0, 3000);
  await expect(page.locator("mark", { hasText: "Saltcote ferry" })).not.toBeInViewport();
});

test("a passage is found again after text is put above it", async ({ device, model }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Log", buried());
  const page = await startChat(ada, model);
  await say(page, "When does the Saltcote ferry leave?");
  const source = button(field(page, "Used for this reply"), "Log");
  await expect(source).toBeVisible();
  await ada.call("item.edit", { id, body: `${"A long line that was added later. ".repeat(90)}\n\n${buried()}` });
  await source.click();
  await expectMarked(page);
});

for (const kind of ["document", "context"]) {
  test(`a ${kind} opens at the passage, in the editor and for reading`, async ({ device, model }) => {
    const ada = await device("Ada");
    const id = await ada.add(kind, "Log", buried());
    const page = await openSource(ada, model, "Log");
    await expectMarked(page);
    await button(page, "Reading view").click();
    await expect(editor(page)).toBeHidden();
    await expectMarked(page);
    expect(await ada.bodyOf(id)).toBe(buried());
  });
}

for (const [where, depth] of [
  ["in its preview", 150],
  ["beyond its preview", 4000],
]) {
  test(`a file opens at a passage ${where}`, async ({ device, model }) => {
    const ada = await device("Ada");
    await ada.add("file", "log.txt", buried(depth));
    await expectMarked(await openSource(ada, model, "log.txt"));
  });
}

test("a passage of an attachment is shown with its message", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.call("settings.set", { key: "recall_conversations", value: true });
  const attachments = [{ name: "log.txt", data: Buffer.from(buried()).toString("base64") }];
  model.replies.push("Kept.");
  await ada.call("chat.send", { text: "Keep this", attachments });
  await expectMarked(await openSource(ada, model, "Keep this"));
});

test("a fact opens marked", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.call("memory.save", { text: "The Saltcote ferry leaves at six." });
  await expectMarked(await openSource(ada, model, /Saltcote/));
});

test("a table opens at the row", async ({ device, model }) => {
  const ada = await device("Ada");
  const others = (from) => Array.from({ length: 200 }, (_, index) => `Bus ${from + index},runs on weekdays only`);
  await ada.add(
    "table",
    "Routes",
    ["Route,Note", ...others(0), "Saltcote ferry,leaves at six", ...others(200)].join("\n"),
  );
  const page = await openSource(ada, model, "Routes");
  const marked = (number) =>
    page
      .getByRole("row")
      .and(page.locator("[aria-current]"))
      .filter({ has: field(page, `Route, row ${number}`) });
  await expect(marked(201)).toBeInViewport();
  await expect(marked(1)).toHaveCount(0);
});

test("a source that has lost the passage still opens, and says so", async ({ device, model }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Log", buried());
  const page = await startChat(ada, model);
  await say(page, "When does the Saltcote ferry leave?");
  await field(page, "Used for this reply").waitFor();
  await ada.call("item.edit", { id, body: "" });
  await button(field(page, "Used for this reply"), "Log").click();
  await expect(editor(page)).toBeVisible();
  await expect(field(page, "Notifications")).toContainText("no longer");
});
