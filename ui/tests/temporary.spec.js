import { expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  chooseModel,
  exchange,
  field,
  goTo,
  messages,
  reloading,
  reply,
  runCommand,
  say,
  sidebar,
} from "./gestures.js";
import { pause } from "./model.js";

async function startTemporary(person, model) {
  await person.connect(model);
  const page = await person.open();
  await runCommand(page, "New temporary chat");
  await expect(field(page, "Message")).toBeFocused();
  return page;
}

test("a temporary chat takes files, streams and stops, and nothing of it is stored", async ({
  device,
  model,
  context,
}) => {
  const ada = await device("Ada");
  await ada.call("settings.set", { key: "memory", value: true });
  model.chores.facts = JSON.stringify([{ fact: "Ada likes marmalade." }]);
  const page = await startTemporary(ada, model);
  await expect(page.getByRole("heading", { name: "Temporary chat" })).toBeVisible();
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "jar.txt", mimeType: "text/plain", buffer: Buffer.from("Seville oranges") });
  await button(page, "Remove jar.txt").waitFor();
  model.replies.push(["Bitter and", pause()]);
  await say(page, "Is marmalade sweet?");
  await expect(reply(page)).toContainText("Bitter and");
  await button(page, "Stop").click();
  await expect(messages(page)).toHaveText([/marmalade.*jar\.txt/, /Stopped.*Bitter and/]);
  await exchange(page, "And?");
  expect(JSON.stringify(model.chats[1].messages)).toMatch(/Seville oranges.*Bitter and.*And\?/);

  expect(await ada.call("item.list")).toEqual([]);
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => [sessionStorage.length, location.search + location.hash])).toEqual([0, ""]);
});

test("leaving a temporary chat asks first, by any way out, and then it is gone", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  const page = await startTemporary(ada, model);
  await button(sidebar(page), "New chat").click();
  await button(page, "New temporary chat").click();
  await page.getByRole("heading", { name: "Temporary chat" }).waitFor();
  await exchange(page, "Marmalade");
  for (const leave of [
    () => goTo(page, "Library"),
    () => runCommand(page, "New note"),
    () => choose(page, /^Switch workspace/, "Personal"),
  ]) {
    await leave();
    await agree(page, "Cancel");
    await expect(messages(page)).toHaveCount(2);
  }
  expect(await ada.call("item.list")).toEqual([]);
  await field(page, "Message").fill("Unsent");
  await button(page, "Close the temporary chat").click();
  await agree(page, "Discard");
  await button(page, "New temporary chat").click();
  await expect(field(page, "Message")).toHaveValue("");
  await expect(messages(page)).toHaveCount(0);

  await exchange(page, "Again");
  await choose(page, /^Switch workspace/, "Personal");
  await reloading(page, () => agree(page, "Discard"));
});

test("locking ends a temporary chat and its reply, without asking", async ({ device, model }) => {
  const ada = await device("Ada", { account: false });
  const passphrase = "correct horse battery";
  await ada.call("account.create", { name: "Ada", passphrase });
  const page = await startTemporary(ada, model);
  model.replies.push(["Bitter", pause()]);
  await say(page, "Marmalade");
  await expect(reply(page)).toContainText("Bitter");
  await field(page, "Message").fill("Unsent");
  await page.keyboard.press("Control+Shift+L");
  await field(page, "Passphrase").fill(passphrase);
  await button(page, "Unlock").click();
  await expect(field(page, "Message")).toHaveValue("");
  await expect(messages(page)).toHaveCount(0);
  await exchange(page, "Anew");
  expect(JSON.stringify(model.chats.at(-1))).not.toContain("Marmalade");
});

test("a refused temporary message comes back with its files, and a cut reply keeps its text", async ({
  device,
  model,
}) => {
  const page = await startTemporary(await device("Ada"), model);
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "jar.txt", mimeType: "text/plain", buffer: Buffer.from("Oranges") });
  await button(page, "Remove jar.txt").waitFor();
  model.replies.push({ status: 401 }, ["Half an ans", { cut: true }]);
  await say(page, "Precious words");
  await expect(page.getByRole("alert")).toContainText("Marsh");
  await expect(field(page, "Message")).toHaveValue("Precious words");
  await expect(button(page, "Remove jar.txt")).toBeVisible();
  await button(page, "Send").click();
  await expect(messages(page)).toHaveText([/Precious words/, /Interrupted.*Half an ans.*Marsh/]);
});

test("a temporary chat has its own model, and asks before it goes to another provider", async ({
  device,
  model,
  secondModel,
}) => {
  const ada = await device("Ada");
  await ada.connectSecond(secondModel);
  const page = await startTemporary(ada, model);
  await exchange(page, "One");
  await chooseModel(page, "tern");
  await agree(page, "Cancel");
  await exchange(page, "Two");
  expect(secondModel.chats).toEqual([]);
  await chooseModel(page, "tern");
  await agree(page, "Use Coast");
  await exchange(page, "Three");
  expect(secondModel.chats).toHaveLength(1);
  expect(await ada.call("settings.get")).toMatchObject({ provider: "Marsh", model: "heron-large" });
});
