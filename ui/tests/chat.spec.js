import { expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  enter,
  entry,
  field,
  fill,
  goTo,
  messages,
  pick,
  reply,
  row,
  runCommand,
  say,
  startChat,
  switchTo,
} from "./gestures.js";
import { keyOf, pause, toolCall } from "./model.js";
import { pixel } from "./exports.js";

const option = (page, name) => choose(page, "Attachments and options", name);

test("a first chat leads to adding a provider, whose key is tested and never shown again", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  const page = await ada.open();
  await field(page, "Message").fill("Where do herons nest?");
  await button(page, "More options").click();
  await fill(page, { Address: model.url, "API key": "mistyped" });
  await button(page, "Connect and send").click();
  await expect(page.getByRole("alert")).toContainText("key");
  await fill(page, { "API key": keyOf("Ada") });
  await button(page, "Connect and send").click();
  await expect(reply(page)).toContainText(/heron-large.*You said: Where do herons nest\?.*12 tokens in, 7 out/);
  await expect(field(page, "Title")).toHaveValue("A model’s title");
  expect(await ada.call("settings.get")).toMatchObject({ model_titles: true, memory: true });

  await runCommand(page, "Model providers");
  await expect(entry(page, "OpenAI")).toContainText(/Key saved.*2 models/);
  await expect(field(page, "API key")).toBeHidden();
  await button(page, "Remove OpenAI").click();
  await agree(page, "Remove");
  await button(page, "Close").click();
  await expect(button(page, "Add a provider")).toBeVisible();
});

test("a reply streams, folds its reasoning, and keeps its text when stopped or cut", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  const held = pause();
  model.replies.push([{ reasoning_content: "Think of trees." }, "They nest", held, " in trees", pause()]);
  await say(page, "Where?");
  await expect(reply(page)).toContainText("They nest");
  await expect(reply(page)).not.toContainText("Think of trees.");
  held.resume();
  await expect(reply(page)).toContainText("They nest in trees");
  await button(page, "Stop").click();
  await expect(reply(page)).toContainText(/Stopped.*They nest in trees/);
  await button(page, "Reasoning").click();
  await expect(reply(page)).toContainText("Think of trees.");

  model.replies.push(["Half an ans", { cut: true }]);
  await say(page, "When?");
  await expect(reply(page)).toContainText(/Interrupted.*Half an ans/);
  await button(page, "Try again").click();
  await expect(reply(page)).toContainText(/You said: When\?.*2 of 2/);
  await expect(field(page, "Message")).toHaveValue("");
});

test("a message that is refused before it is saved comes back to the composer", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  const refusal = { status: 400, json: { error: { code: "invalid", message: "That will not do." } } };
  await page.route("**/call", (route) =>
    route.request().postDataJSON().command === "chat.send" ? route.fulfill(refusal) : route.continue(),
  );
  await say(page, "Precious words");
  await expect(page.getByRole("alert")).toHaveText("That will not do.");
  await expect(field(page, "Message")).toHaveValue("Precious words");
});

test("editing and regenerating make branches, and the chosen one is remembered", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  await say(page, "North");
  await expect(reply(page)).toContainText("You said: North");
  await button(page, /^Model/).click();
  await pick(page, "heron-small");
  await button(page, "Model: heron-small").waitFor();
  await button(page, "Regenerate").click();
  await expect(reply(page)).toContainText(/heron-small.*2 of 2/);
  await button(page, "Edit as a new branch").click();
  await enter(page, "Edited message", "South");
  await expect(messages(page)).toHaveText([/South.*2 of 2/, /You said: South/]);
  const chosen = page.waitForResponse((response) => response.request().postData()?.includes("chat.configure"));
  await button(page, /^Previous branch/).click();
  await chosen;
  await page.reload();
  await row(page, "North").click();
  await expect(messages(page)).toHaveText([/North.*1 of 2/, /You said: North/]);
});

test("a reply goes on through a workspace switch", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  const page = await startChat(ada, model);
  const [away, back] = [pause(), pause()];
  model.replies.push(["One", away, " two", back, " three"]);
  await say(page, "Count");
  await expect(reply(page)).toContainText("One");
  await switchTo(page, "Personal");
  away.resume();
  await switchTo(page, "Lab");
  await row(page, "Count").click();
  await expect(reply(page)).toContainText("One two");
  await expect(button(page, "Stop")).toBeVisible();
  back.resume();
  await expect(reply(page)).toContainText("One two three");
  await expect(button(page, "Send")).toBeVisible();
});

test("contexts, prompts, collections and sampling shape the prompt, which can be seen first", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  await ada.add("context", "House style", "Write in short sentences.");
  const parent = await ada.add("folder", "Surveys");
  await ada.add("document", "May", "Forty egrets were counted.", { parent });
  const [builtIn] = await ada.call("starter.list");
  const page = await startChat(ada, model);
  for (const name of ["House style", "Surveys", builtIn.title]) {
    await option(page, "Add a context");
    await pick(page, name);
    await button(page, `Remove ${name}`).waitFor();
  }
  await option(page, "Sampling");
  await fill(page, { Temperature: "0.3", "Longest reply": "500" });
  await button(page, "Done").click();
  await field(page, "Message").fill("How many egrets?");
  await option(page, "View the exact prompt");
  await expect(field(page, "Whole request").last()).toContainText('"temperature": 0.3');
  await expect(field(page, "Whole request").last()).toContainText(/tokens": 500/);
  const previewed = JSON.parse(await field(page, "Whole request").last().textContent());
  await page.keyboard.press("Escape");
  await button(page, "Send").click();
  await expect(reply(page)).toContainText("You said");
  await expect(field(page, "Used for this reply")).toContainText(/House style.*May/);
  expect(model.chats[0]).toMatchObject(previewed);
  for (const text of ["short sentences", builtIn.body]) expect(model.chats[0].system).toContain(text);
  expect(model.chats[0].messages.at(-1).content).toContain("Forty egrets");

  await button(page, "Remove House style").click();
  await expect(button(page, "Remove House style")).toBeHidden();
  await button(field(page, "Used for this reply"), "May").click();
  await expect(field(page, "Title")).toHaveValue("May");
});

test("text and images are attached by choosing, pasting and dropping", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  const choosing = page.waitForEvent("filechooser");
  await option(page, "Attach a file");
  await (await choosing).setFiles({ name: "nest.png", mimeType: "image/png", buffer: pixel });
  await field(page, "Message").evaluate((box) => {
    const carrying = (name) => {
      const data = new DataTransfer();
      data.items.add(new File([`Text of ${name}`], name));
      return data;
    };
    box.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, clipboardData: carrying("pasted.txt") }));
    box.dispatchEvent(new DragEvent("drop", { bubbles: true, dataTransfer: carrying("dropped.txt") }));
  });
  for (const name of ["nest.png", "pasted.txt", "dropped.txt"]) await button(page, `Remove ${name}`).waitFor();
  model.replies.push("Seen.");
  await say(page, "Look");
  await expect(reply(page)).toContainText("Seen.");
  await expect(page.getByRole("img", { name: "nest.png" })).toHaveJSProperty("naturalWidth", 1);
  const sent = JSON.stringify(model.chats[0].messages);
  for (const part of ["Text of pasted.txt", "Text of dropped.txt", pixel.toString("base64")])
    expect(sent).toContain(part);
  await button(page, "pasted.txt").click();
  await expect(field(page, "Start of the file")).toHaveText("Text of pasted.txt");
});

test("with tools on, the model asks before it writes, and shows what it would", async ({ device, model }) => {
  const ada = await device("Ada");
  const page = await startChat(ada, model);
  await button(page, "Tools").click();
  await expect(button(page, "Tools")).toHaveAttribute("aria-pressed", "true");
  for (const [answer, outcome, made] of [
    ["Refuse", /Refused/, 0],
    ["Allow", /Packing/, 1],
  ]) {
    model.replies.push(
      [toolCall("create_item", { kind: "document", title: "Packing", text: "Waders" })],
      `After ${answer}`,
    );
    await say(page, "Make a list");
    await expect(field(page, "Arguments")).toContainText('"text": "Waders"');
    await button(page, answer).click();
    await expect(reply(page)).toContainText(`After ${answer}`);
    await expect(field(reply(page), "Tools used")).toContainText(outcome);
    expect(await ada.call("item.list", { kind: "document" })).toHaveLength(made);
  }

  await button(field(reply(page), "Tools used"), /Packing/).click();
  await expect(field(page, "The call")).toContainText(/create_item.*Waders/);

  const away = pause();
  model.replies.push([away, toolCall("create_item", { kind: "document", title: "Later" })]);
  await say(page, "And another");
  await goTo(page, "Library", "Notes");
  away.resume();
  await button(page, "Open").click();
  await expect(field(page, "Arguments")).toContainText("Later");
});
