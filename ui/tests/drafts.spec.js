// What has been written and not sent is neither lost nor shown to more people.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deliver, expect, test } from "./devices.js";
import { pixel } from "./exports.js";
import {
  button,
  chatRows,
  choose,
  enter,
  exchange,
  field,
  fill,
  messages,
  pick,
  recalled,
  recallLine,
  reloading,
  reply,
  runCommand,
  say,
  sidebar,
  switchTo,
} from "./gestures.js";
import { keyOf, pause } from "./model.js";

const picture = (scope) => scope.getByRole("img", { name: "heron.png" });
const titles = async (person, kind) => (await person.call("item.list", { kind })).map(({ title }) => title);
const kept = async (person) => (await person.call("window.resume")).drafts.map(({ text }) => text);

/** Without notice to the page, as when the window is killed, once this draft has been kept. */
async function reopenWith(person, text) {
  await expect.poll(() => kept(person)).toEqual([text]);
  await person.open();
}

function pastePicture(page) {
  return field(page, "Message").evaluate((box, bytes) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File([new Uint8Array(bytes)], "heron.png", { type: "image/png" }));
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, Array.from(pixel));
}

test("drafts, the open chat and the theme outlast a switch, a lock and a restart, and stay where they were written", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.call("settings.set", { key: "theme", value: "dark" });
  const [{ name: usual }] = await ada.call("profile.list");
  await ada.call("profile.create", { name: "Work" });
  const page = await ada.open();
  await exchange(page, "Hello");
  await button(page, "Edit as a new branch").click();
  await field(page, "Edited message").fill("Unsent edit");
  await button(page, "Comments").click();
  await fill(page, { Comment: "Unsent comment", Message: "Unsent question" });
  await pastePicture(page);
  await expect(picture(page)).toBeVisible();
  async function expectDrafts() {
    await expect(field(page, "Message")).toHaveValue("Unsent question");
    await expect(picture(page)).toBeVisible();
    await expect(field(page, "Edited message")).toHaveValue("Unsent edit");
    if (!(await field(page, "Comment").isVisible())) await button(page, "Comments").click();
    await expect(field(page, "Comment")).toHaveValue("Unsent comment");
  }

  await page.addInitScript(() =>
    addEventListener("DOMContentLoaded", () => (window.firstTheme = document.documentElement.dataset.theme)),
  );
  await choose(page, /^Switch workspace/, "New shared workspace");
  await fill(page, { Name: "Lab", Folder: ada.folder });
  await reloading(page, () => button(page, "Create workspace").click());
  expect(await page.evaluate(() => window.firstTheme)).toBe("dark");
  await expect(field(page, "Message")).toHaveValue("");
  await field(page, "Message").fill("Unsent in the lab");
  await switchTo(page, "Personal");
  await expectDrafts();

  await page.keyboard.press("Control+n");
  await expect(field(page, "Message")).toHaveValue("");
  await ada.add("document", "Home", "The key is under the mat at home.");
  await field(page, "Message").fill("Unsent: key under the mat?");
  await recallLine(page).click();
  await button(recalled(page), "Leave out Home").click();
  await page.keyboard.press("Escape");
  await reloading(page, () => runCommand(page, "Switch to profile Work"));
  await expect(field(page, "Message")).toHaveValue("");
  await reloading(page, () => runCommand(page, `Switch to profile ${usual}`));
  await expect(field(page, "Message")).toHaveValue("Unsent: key under the mat?");
  await expect(recallLine(page)).toContainText("1 left out");

  await field(page, "Message").fill("Unsent at the lock");
  await page.keyboard.press("Control+Shift+L");
  await expect(page.getByText("Coterie is locked")).toBeVisible();
  await expect(page.locator("body")).not.toContainText("Unsent");
  await button(page, "Unlock").click();
  await expect(field(page, "Message")).toHaveValue("Unsent at the lock");

  await ada.restart(() => {
    const files = readdirSync(ada.directory, { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
    expect(files.filter((it) => readFileSync(join(it.parentPath, it.name)).includes("Unsent"))).toEqual([]);
  });
  await ada.open();
  await expect(field(page, "Message")).toHaveValue("Unsent at the lock");
  await chatRows(page).filter({ hasText: "Draft · Unsent question" }).click();
  await expectDrafts();
  await switchTo(page, "Lab");
  await expect(field(page, "Message")).toHaveValue("Unsent in the lab");
});

test("a first message that cannot be sent comes back and leaves no chat, and an edit keeps its picture", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const folder = await ada.add("folder", "Birds");
  const page = await ada.open();
  await button(page, "Birds").click();
  await page.keyboard.press("Control+n");
  await pastePicture(page);
  await expect(picture(page)).toBeVisible();
  await ada.call("item.trash", { id: folder });
  await ada.call("trash.empty");
  await say(page, "What is this?");
  await expect(page.getByRole("alert")).toBeVisible();
  await expect(field(page, "Message")).toHaveValue("What is this?");
  await expect(picture(page)).toBeVisible();
  expect(await titles(ada, "conversation")).toEqual([]);

  model.replies.push("A heron.", "A grey one.");
  await page.keyboard.press("Control+n");
  await page.keyboard.press("Enter");
  await expect(reply(page)).toContainText("A heron.");
  await expect(picture(page)).toHaveCount(1);
  await button(page, "Edit as a new branch").click();
  await enter(page, "Edited message", "Which kind?");
  await expect(reply(page)).toContainText("A grey one.");
  await expect(picture(messages(page).filter({ hasText: "Which kind?" }))).toBeVisible();
  expect(JSON.stringify(model.chats[1].messages)).toContain("data:image/png");
  await expect(field(page, "Message")).toBeFocused();
  await expect(chatRows(page)).toHaveCount(1);
});

test("a message that waits on a question is back in its box if the window closes", async ({
  device,
  model,
  secondModel,
}) => {
  const ada = await device("Ada");
  await ada.call("provider.add", { name: "Marsh", api: "openai", url: model.url, key: keyOf("Ada") });
  await ada.connectSecond(secondModel);
  const page = await ada.open();
  await pastePicture(page);
  await expect(picture(page)).toBeVisible();
  await say(page, "A long question");
  await expect(page.getByRole("dialog", { name: "Choose a model" })).toBeVisible();
  await reopenWith(ada, "A long question");
  await expect(field(page, "Message")).toHaveValue("A long question");
  await expect(picture(page)).toBeVisible();

  await button(page, "Choose a model").click();
  await pick(page, "heron-small");
  model.replies.push("An answer.", ["Another", pause()]);
  await field(page, "Message").press("Enter");
  await expect(reply(page)).toContainText("An answer.");
  await say(page, "And then?");
  await expect(reply(page)).toContainText("Another");
  await field(page, "Message").fill("Next");
  await expect.poll(() => kept(ada)).toEqual(["Next"]);
});

test("a private draft never comes back with more readers, nor does a note of a restricted chat get them", async ({
  team: { ada, ben },
  model,
}) => {
  await ada.connect(model);
  const page = await ada.open();
  const [everyone, onlyMe] = ["Everyone in Field notes will read this", "Private: only you will read this"];
  async function setAudience(from, name) {
    await button(page, from).click();
    await page.getByRole("menuitemradio", { name }).click();
  }
  await setAudience(everyone, "Private");
  await field(page, "Message").fill("Ben’s pay");
  await reopenWith(ada, "Ben’s pay");
  await expect(button(page, onlyMe)).toBeVisible();
  await field(page, "Message").press("Enter");
  await expect(reply(page)).toContainText("You said: Ben’s pay");
  await expect(button(page, "Only you can read this")).toBeVisible();
  await page.keyboard.press("Control+n");
  await setAudience(onlyMe, "Everyone");

  await button(sidebar(page), "Private").click();
  await page.keyboard.press("Control+n");
  await expect(button(page, "Only you will read this, in Private")).toBeVisible();
  await field(page, "Message").fill("Ben’s leave");
  await page.keyboard.press("Control+n");
  await expect(button(page, onlyMe)).toBeVisible();
  await reopenWith(ada, "Ben’s leave");
  await field(page, "Message").press("Enter");
  await expect(reply(page)).toContainText("You said: Ben’s leave");

  const id = await ada.add("conversation", "Reviews");
  await ada.call("access.set", { id, access: "restricted" });
  await chatRows(page).filter({ hasText: "Reviews" }).click();
  await expect(field(page, "Title")).toHaveValue("Reviews");
  await exchange(page, "Ben’s review");
  await button(page, "Save as note").click();
  await expect(page.getByText("The note is in your private area")).toBeVisible();
  expect(await titles(ada, "document")).toEqual(["Reviews"]);

  await page.keyboard.press("Control+n");
  await expect(button(page, everyone)).toBeVisible();
  await exchange(page, "Lunch");
  await deliver(ada, ben);
  expect([...(await titles(ben, "conversation")), ...(await titles(ben, "document"))]).toEqual(["Lunch"]);
});

test("a banner stays until the recovery phrase is written down, which then stands in for the passphrase", async ({
  device,
}) => {
  const ada = await device("Ada", { account: false });
  await ada.call("account.create", { name: "Ada", passphrase: "soon forgotten" });
  const page = await ada.open();
  const banner = button(page, "Save your recovery phrase");
  await banner.click();
  await page.keyboard.press("Escape");
  await banner.click();
  await button(page, "Show the phrase").click();
  const words = page.getByRole("dialog").getByRole("listitem");
  await expect(words).toHaveCount(24);
  const phrase = await words.allTextContents();
  await button(page, "I have written it down").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(banner).toBeHidden();

  await field(page, "Message").fill("Half a thought");
  await page.keyboard.press("Control+Shift+L");
  await button(page, "Forgot passphrase?").click();
  await fill(page, { "Recovery phrase": phrase.toReversed().join(" "), Passphrase: "new", "Repeat passphrase": "new" });
  await button(page, "Set passphrase and unlock").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await field(page, "Recovery phrase").fill(phrase.join(" "));
  await button(page, "Set passphrase and unlock").click();
  await expect(field(page, "Message")).toHaveValue("Half a thought");
  await ada.restart(() => {});
  await ada.open();
  await enter(page, "Passphrase", "new");
  await expect(field(page, "Message")).toHaveValue("Half a thought");
  await expect(banner).toBeHidden();
});
