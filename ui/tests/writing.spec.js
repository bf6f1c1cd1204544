import { renameSync } from "node:fs";
import { join } from "node:path";
import { deliver, expect, test } from "./devices.js";
import { button, editor, enter, field, messages, reply, runCommand, say } from "./gestures.js";
import { keyOf, pause } from "./model.js";

test("a question shows as typed, and its reply shows its reasoning, its line breaks and what was remembered", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.call("settings.set", { key: "memory", value: true });
  const thinking = pause();
  model.replies.push([{ reasoning_content: "Let me multiply." }, thinking, "Roses are red\nViolets are blue"]);
  model.chores.facts = JSON.stringify([{ fact: "Ada writes Python." }]);
  const page = await ada.open();
  const typed = "# Why is 2*3*4 wrong?\nclass A:\n    def __init__(self): <b>pass</b>";
  await say(page, `${typed}\n\`\`\`py\nx = 1\n\`\`\``);
  await expect(page.getByText("Let me multiply.")).toBeVisible();
  expect(await messages(page).first().getByRole("paragraph").innerText()).toBe(typed);
  await expect(messages(page).first().getByRole("code")).toHaveText("x = 1");
  thinking.resume();
  const poem = reply(page).getByText("Roses are red");
  await expect.poll(() => poem.innerText()).toBe("Roses are red\nViolets are blue");
  await expect(page.getByText("Let me multiply.")).toBeHidden();
  await expect(field(page, "Remembered after this reply")).toContainText("Ada writes Python.");
  expect((await button(page, "Regenerate").boundingBox()).y).toBeGreaterThan((await poem.boundingBox()).y);
});

test("a wrong key and a missing folder each offer their repair", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  const page = await ada.open();
  model.replies.push({ status: 401 });
  await say(page, "Hello");
  await button(page, "Update key").click();
  await expect(field(page, "API key")).toBeFocused();
  await enter(page, "API key", keyOf("New"));
  await expect(reply(page)).toContainText("You said: Hello");
  expect(model.chats.at(-1).key).toBe(keyOf("New"));

  const dropbox = ada.newFolder("Dropbox");
  await ada.call("sync.now");
  renameSync(ada.folder, join(dropbox, "Moved"));
  await page.keyboard.press("Control+s");
  await expect(button(page, "Sync: Folder not found")).toBeVisible();
  await button(page, "Locate folder…").click();
  await enter(page, "Folder", dropbox);
  await expect(button(page, "Sync: Synced")).toBeVisible();
});

test("a note takes Ctrl+B, Tab and [[links]], and lists what links to it", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Packing list", "Boots");
  const id = await ada.add("document", "Trip");
  const page = await ada.open();
  await runCommand(page, "Library");
  await page.getByRole("option", { name: "Trip" }).click();
  await editor(page).click();
  await page.keyboard.type("Soon");
  for (const key of ["Control+b", "End", "Enter", "Tab"]) await page.keyboard.press(key);
  await page.keyboard.type("See [[pack");
  await page.getByRole("listbox", { name: "Completions" }).getByRole("option", { name: "Packing list" }).click();
  await page.keyboard.type(" and [[Route]].");
  await expect.poll(() => ada.bodyOf(id)).toBe("**Soon**\n  See [[Packing list]] and [[Route]].");
  await editor(page).getByText("Packing list").click();
  await expect(editor(page)).toHaveText("Boots");
  await button(field(page, "Linked from"), "Trip").click();
  await editor(page).getByText("Route").click();
  await button(page, "Create note").click();
  await expect(field(page, "Title")).toHaveValue("Route");
  await expect(field(page, "Linked from")).toContainText("Trip");
});

test("a mention reaches the inbox until it is seen, and a byline names the last editor", async ({
  team: { ada, ben },
}) => {
  const id = await ada.add("document", "Plan", "Monday");
  await deliver(ada, ben);
  await ben.call("item.edit", { id, body: "Tuesday" });
  await ben.call("comment.add", { id, text: "@Ada I moved it" });
  await ben.open();
  await button(ben.page, "New discussion").click();
  await expect(field(ben.page, "Message")).toBeFocused();
  await ben.page.keyboard.type("Boat, @a");
  await expect(field(ben.page, "People to mention")).toContainText("Ada");
  await ben.page.keyboard.press("Enter");
  await ben.page.keyboard.type("is it free?\n");
  await expect(messages(ben.page)).toContainText("Boat, @Ada is it free?");
  await deliver(ben, ada);

  const page = await ada.open();
  await button(page, "Inbox 2").click();
  await page.getByRole("option", { name: "Ben mentioned you in Boat" }).click();
  await expect(messages(page)).toContainText("is it free?");
  await button(page, "Inbox 1").click();
  await page.getByRole("option", { name: "Ben mentioned you in a comment on Plan" }).click();
  await expect(page.getByRole("region", { name: "Comments" })).toContainText("I moved it");
  await expect(field(page, "Content")).toContainText("Started by Ada · Edited by Ben");
  await expect(button(page, "Inbox")).toBeVisible();
});
