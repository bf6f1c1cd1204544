import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import {
  agree,
  button,
  choose,
  chooseModel,
  exchange,
  field,
  fill,
  goTo,
  messages,
  newChat,
  pick,
  recalled,
  recallLine,
  reply,
  row,
  runCommand,
  say,
  settingsPart,
  sidebar,
  startChat,
  toggle,
} from "./gestures.js";
import { hosted, keyOf } from "./model.js";

const question = "When does the Saltcote ferry leave?";
const [timetable, diary] = ["quarter past six", "feel seasick"];

async function withNotes(device, { diaryIn } = {}) {
  const ada = await device("Ada");
  await ada.add("document", "Timetable", `The Saltcote ferry leaves at ${timetable}.`);
  const parent = diaryIn && (await ada.add("folder", diaryIn));
  await ada.add("document", "Diary", `When the Saltcote ferry leaves I ${diary}.`, { parent });
  return ada;
}

/** Which of the notes went with each request. */
const notesSent = (model) =>
  model.chats.map((sent) => [timetable, diary].filter((note) => JSON.stringify(sent.messages).includes(note)));

async function answered(page, model, count) {
  await expect.poll(() => model.chats.length).toBe(count);
  await button(page, "Send").waitFor();
}

async function toggleSource(page, name) {
  await recallLine(page).click();
  await button(recalled(page), name).click();
  await page.keyboard.press("Escape");
}

test("the composer shows what would be recalled, and nothing moves while it does", async ({ device, model }) => {
  const ada = await withNotes(device);
  await ada.call("settings.set", { key: "recall_conversations", value: true });
  await ada.call("import", {
    path: writeExport(ada.directory, [chat("Crossing", ["The Saltcote ferry leaves without bicycles."])]),
  });
  const page = await startChat(ada, model);
  await exchange(page, "Hello");
  const places = () => Promise.all(["Message", "Messages"].map((label) => field(page, label).boundingBox()));
  const before = await places();
  await field(page, "Message").pressSequentially(question);
  await expect(recallLine(page)).toContainText("Recalls 3 sources");
  await expect(field(page, "Message")).toBeFocused();
  await recallLine(page).click();
  await button(recalled(page), /^Crossing/).click();
  await expect(recalled(page).getByRole("blockquote")).toContainText(/Ada · 15 Jun 2025.*without bicycles/);
  expect(await places()).toEqual(before);
  await field(page, "Message").fill("Write a haiku about autumn");
  await expect(recallLine(page)).toBeHidden();
  expect(model.chats).toHaveLength(1);
});

test("a source can be left out and put back, for one message", async ({ device, model }) => {
  const page = await startChat(await withNotes(device), model);
  await field(page, "Message").fill(question);
  for (const step of ["Leave out Timetable", "Leave out Diary", "Put back Timetable"]) await toggleSource(page, step);
  await expect(recallLine(page)).toContainText("Recalls 1 source, 1 left out");
  for (const open of [
    () => choose(page, "Attachments and options", "View the exact prompt"),
    () => runCommand(page, "View the exact prompt"),
  ]) {
    await open();
    await expect(page.getByRole("group", { name: "Whole request" })).toContainText(timetable);
    await expect(page.getByRole("group", { name: "Whole request" })).not.toContainText(diary);
    await button(page, "Close").click();
  }
  await button(page, "Send").click();
  await answered(page, model, 1);
  await say(page, question);
  await answered(page, model, 2);
  expect(notesSent(model)).toEqual([[timetable], [timetable, diary]]);
});

test("what was left out stays out when the message is tried again, continued, compared or edited", async ({
  device,
  model,
}) => {
  const page = await startChat(await withNotes(device), model);
  model.replies.push({ status: 401 }, ["It leaves at", { finish: "length" }]);
  await field(page, "Message").fill(question);
  await toggleSource(page, "Leave out Diary");
  await button(page, "Send").click();
  await button(page, "Try again").click();
  await button(page, "Continue").click();
  await answered(page, model, 3);
  await button(page, "Regenerate").click();
  await answered(page, model, 4);
  await button(page, "Ask another model").click();
  await pick(page, "heron-small");
  await expect(field(page, "Answer of heron-small")).toContainText("You said");
  await button(field(page, "Answer of heron-small"), "Keep this one").click();
  await button(page, "Edit as a new branch").click();
  await field(page, "Edited message").fill("At what time does the Saltcote ferry leave?");
  await expect(recallLine(messages(page).first())).toContainText("1 left out");
  await button(page, "Send edit").click();
  await answered(page, model, 6);
  expect(notesSent(model)).toEqual(Array(6).fill([timetable]));
});

test("a hosted provider is asked about once, and cancelling keeps the message as it was", async ({ device, model }) => {
  const page = await startChat(await withNotes(device), hosted(model));
  await exchange(page, "Hello");
  await field(page, "Message").fill(question);
  await toggleSource(page, "Leave out Diary");
  await button(page, "Send").click();
  await expect(page.getByRole("alertdialog")).toContainText(timetable);
  await expect(page.getByRole("alertdialog")).not.toContainText(diary);
  await agree(page, "Cancel");
  await expect(field(page, "Message")).toHaveValue(question);
  expect(model.chats).toHaveLength(1);
  await button(page, "Send").click();
  await agree(page, "Allow and send");
  await answered(page, model, 2);
  await say(page, question);
  await answered(page, model, 3);
  expect(notesSent(model)).toEqual([[], [timetable], [timetable, diary]]);
});

test("never is remembered for that provider, until it is changed in the settings", async ({ device, model }) => {
  const page = await startChat(await withNotes(device), hosted(model));
  await say(page, question);
  await agree(page, "Never, send without");
  await answered(page, model, 1);
  await say(page, question);
  await answered(page, model, 2);
  await runCommand(page, "Recall settings");
  await expect(field(page, "Recall to Marsh")).toHaveValue("false");
  await field(page, "Recall to Marsh").selectOption("Allowed");
  await expect(field(page, "Recall to Marsh")).toHaveValue("true");
  await button(page, "Close").click();
  await say(page, question);
  await answered(page, model, 3);
  expect(notesSent(model)).toEqual([[], [], [timetable, diary]]);
});

test("every way of asking a hosted provider puts the question first", async ({ device, model, secondModel }) => {
  const ada = await withNotes(device);
  await ada.connectSecond(hosted(secondModel));
  const page = await startChat(ada, model);
  model.replies.push(["It leaves at", { finish: "length" }]);
  await say(page, question);
  await answered(page, model, 1);
  async function decline() {
    const asked = page.getByRole("alertdialog", { name: "Send what is recalled to Coast?" });
    await expect(button(asked, /^Diary/)).toBeInViewport();
    await button(asked, /^Timetable/).click();
    await expect(asked).toContainText(timetable);
    await agree(page, "Cancel");
  }

  await button(page, "Ask another model").click();
  await pick(page, "tern");
  await agree(page, "Use Coast");
  await decline();
  await chooseModel(page, "tern");
  await agree(page, "Use Coast");
  for (const name of ["Regenerate", "Continue"]) {
    await button(page, name).click();
    await decline();
  }
  await button(page, "Edit as a new branch").click();
  await field(page, "Edited message").fill(`${question} Today?`);
  await button(page, "Send edit").click();
  await decline();
  await expect(field(page, "Edited message")).toHaveValue(`${question} Today?`);
  expect(secondModel.chats).toEqual([]);
});

test("recall of conversations is offered once after an import that brought some", async ({ device, model }) => {
  const ada = await device("Ada");
  const page = await startChat(ada, model);
  const offer = field(page, "Recall of chats");
  async function bring(...chats) {
    await runCommand(page, "Import");
    await fill(page, { "File or folder": writeExport(ada.directory, chats) });
    await button(page, "Import").click();
    await button(page, "Done").waitFor();
  }

  await bring(chat("Blank", []));
  await expect(offer).toBeHidden();
  await button(page, "Done").click();
  await bring(chat("Crossing", [`The Saltcote ferry leaves at ${timetable}.`]));
  await expect(offer).toBeVisible();
  await button(page, "Done").click();
  await bring(chat("Bread", ["How long to prove?"]));
  await expect(page.locator("nav").getByText("Bread")).toBeAttached();
  await expect(offer).toBeHidden();
  await button(page, "Done").click();
  await say(page, question);
  await answered(page, model, 1);

  await runCommand(page, "Recall settings");
  await toggle(page, "Recall chats too").click();
  await field(page, "Size of recall").selectOption("2,000 characters");
  await expect.poll(() => ada.call("settings.get")).toMatchObject({ recall_conversations: true, recall_chars: 2000 });
  await button(page, "Close").click();
  await say(page, question);
  await answered(page, model, 2);
  expect(notesSent(model)).toEqual([[], [timetable]]);
});

for (const [answer, recall_conversations] of [
  ["Recall chats", true],
  ["No thanks", false],
]) {
  test(`after a first provider it is offered too, and “${answer}” is kept`, async ({ device, model }) => {
    const ada = await device("Ada");
    const page = await ada.open();
    await runCommand(page, "Model providers");
    await field(settingsPart(page, "models"), "Provider").selectOption("Another…");
    await fill(page, { Name: "Marsh", Address: model.url, "API key (optional)": keyOf("Ada") });
    await button(page, "Test and add").click();
    await button(page, answer).click();
    await expect(field(page, "Recall of chats")).toBeHidden();
    await expect(toggle(page, "Recall chats too")).toBeChecked({ checked: recall_conversations });
    expect(await ada.call("settings.get")).toMatchObject({ recall_conversations });
  });
}

test("an item or a folder can be marked never to be recalled, and says so", async ({ device, model }) => {
  const ada = await withNotes(device, { diaryIn: "Journal" });
  const page = await startChat(ada, model);
  const content = field(page, "Content");
  async function askAnew(count) {
    await newChat(page);
    await say(page, question);
    await answered(page, model, count);
  }

  await button(sidebar(page), "Journal").click();
  await choose(page, "Folder actions", "Never recall");
  await expect(field(page, "List")).toContainText("Never recalled");
  await row(page, "Diary").click();
  await expect(content).toContainText("Never recalled, as part of Journal");
  await goTo(page, "Library", "Notes");
  await row(page, "Timetable").click();
  await choose(page, "Item actions", "Never recall");
  await expect(content).toContainText("Never recalled");
  await askAnew(1);

  await goTo(page, "Library", "Notes");
  await row(page, "Timetable").click();
  await runCommand(page, "Allow recall");
  await expect(content).not.toContainText("Never recalled");
  await askAnew(2);
  await expect(field(reply(page), "Used for this reply")).toHaveText("UsedTimetable");
  expect(notesSent(model)).toEqual([[], [timetable]]);
});
