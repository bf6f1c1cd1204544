import { deliver, expect, test } from "./devices.js";
import {
  agree,
  button,
  chooseModel,
  enter,
  exchange,
  field,
  messages,
  newChat,
  pick,
  reply,
  row,
  runCommand,
  say,
  startChat,
} from "./gestures.js";

const question = (page) => page.getByRole("alertdialog");

test("each chat keeps its model, and the last one chosen starts new chats", async ({ device, model, secondModel }) => {
  const ada = await device("Ada");
  await ada.connectSecond(secondModel);
  const page = await startChat(ada, model);
  await exchange(page, "Private");
  await newChat(page);
  await expect(messages(page)).toHaveCount(0);
  await chooseModel(page, "tern");
  await exchange(page, "Public");
  await row(page, "Private").click();
  await expect(button(page, "Model: heron-large")).toBeVisible();
  await exchange(page, "Still private");
  expect(JSON.stringify(secondModel.chats)).not.toMatch(/private/i);
  expect(model.chats).toHaveLength(2);
  const { id } = (await ada.call("item.list", { kind: "conversation" })).find(({ title }) => title === "Private");
  expect(await ada.call("chat.settings", { id })).toMatchObject({ pinned: true, model: { model: "heron-large" } });
  await newChat(page);
  await expect(button(page, "Model: tern")).toBeVisible();
});

test("choosing a provider that has not had the history asks once, by button or by shortcut", async ({
  device,
  model,
  secondModel,
}) => {
  const ada = await device("Ada");
  await ada.connectSecond(secondModel);
  const page = await startChat(ada, model);
  await exchange(page, "Private");
  await chooseModel(page, "tern");
  await expect(question(page)).toContainText("Coast");
  await agree(page, "Cancel");
  await exchange(page, "Stay");
  expect(secondModel.chats).toEqual([]);
  expect(await ada.call("settings.get")).toMatchObject({ provider: "Marsh" });

  await page.keyboard.press("Control+Shift+M");
  await pick(page, "tern");
  await agree(page, "Use Coast");
  await exchange(page, "Go");
  expect(JSON.stringify(secondModel.chats[0].messages)).toContain("Private");
});

test("when another member changes a chat's model, no path sends the history there unasked, and declining loses no text", async ({
  team: { ada, ben },
  model,
  secondModel,
}) => {
  await ada.connect(model);
  await Promise.all([ada.connectSecond(secondModel), ben.connectSecond(secondModel)]);
  model.replies.push(["Half", { finish: "length" }]);
  const { conversation: id } = await ada.call("chat.send", { text: "Private" });
  await deliver(ada, ben);
  await ben.call("chat.configure", { id, provider: "Coast", model: "tern" });
  await deliver(ben, ada);
  const page = await ada.open();
  await row(page, "Private").click();

  await say(page, "Precious");
  await agree(page, "Cancel");
  await expect(field(page, "Message")).toHaveValue("Precious");
  for (const name of ["Regenerate", "Continue"]) {
    await button(page, name).click();
    await agree(page, "Cancel");
  }
  await button(page, "Ask another model").click();
  await pick(page, "tern");
  await agree(page, "Cancel");
  await button(page, "Edit as a new branch").click();
  await enter(page, "Edited message", "Reworded");
  await agree(page, "Cancel");
  await expect(field(page, "Edited message")).toHaveValue("Reworded");
  expect(secondModel.chats).toEqual([]);

  await button(page, "Send edit").click();
  await agree(page, "Use Coast");
  await expect(reply(page)).toContainText(/tern.*You said: Reworded/);
});

test("an unpinned chat opens on the model of its last reply, and one whose model is gone asks for another", async ({
  device,
  model,
  secondModel,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.connectSecond(secondModel);
  await ada.call("chat.send", { text: "Old", provider: "Coast", model: "tern" });
  const page = await ada.open();
  await row(page, "Old").click();
  await expect(button(page, "Model: tern")).toBeVisible();

  await ada.call("provider.remove", { name: "Coast" });
  await page.reload();
  await row(page, "Old").click();
  await expect(page.getByText("This chat’s model is tern, which none of your providers offers.")).toBeVisible();
  await say(page, "More");
  await pick(page, "heron-small");
  await expect(question(page)).toContainText("Marsh");
  expect(model.chats).toEqual([]);
  await agree(page, "Use Marsh");
  await expect(button(page, "Choose another")).toBeHidden();
  await expect(reply(page)).toContainText(/heron-small.*You said: More/);
});

test("Tools, and the MCP servers that they use, are chosen for each chat", async ({ device, model }) => {
  const ada = await device("Ada");
  const command = `"${process.execPath}" "${import.meta.dirname}/mcp-server.js"`;
  for (const name of ["tides", "winds"]) await ada.call("mcp.add", { name, command });
  const offered = () => (model.chats.at(-1).tools ?? []).map((tool) => tool.function.name).join();
  const page = await startChat(ada, model);
  await button(page, "Tools").click();
  await button(page, "MCP servers: 2 of 2").click();
  await page.getByRole("menuitemcheckbox", { name: "winds" }).click();
  await page.keyboard.press("Escape");
  await exchange(page, "With tides");
  expect(offered()).toContain("tides");
  expect(offered()).not.toContain("winds");

  await newChat(page);
  await expect(button(page, "Tools")).toHaveAttribute("aria-pressed", "false");
  await exchange(page, "Without");
  expect(offered()).toBe("");

  await row(page, "With tides").click();
  await button(page, "MCP servers: 1 of 2").click();
  await page.getByRole("menuitemcheckbox", { name: "All" }).click();
  await page.keyboard.press("Escape");
  await exchange(page, "With all");
  expect(offered()).toMatch(/tides.*winds|winds.*tides/);
});

test("thinking follows the settings until a chat has a level of its own", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  await exchange(page, "One");
  await runCommand(page, "Assistant settings");
  await field(page, "Thinking").selectOption("Low");
  await expect(field(page, "Thinking")).toHaveValue("low");
  await button(page, "Close").click();
  await exchange(page, "Two");
  await button(page, "Thinking: low").click();
  await page.getByRole("menuitemradio", { name: "High" }).click();
  await exchange(page, "Three");
  await button(page, "Thinking: high").click();
  await page.getByRole("menuitemradio", { name: "Off" }).click();
  await exchange(page, "Four");
  await button(page, "Thinking: off").click();
  await page.getByRole("menuitemradio", { name: "Default (low)" }).click();
  await exchange(page, "Five");
  expect(model.chats.map((chat) => chat.reasoning_effort)).toEqual([undefined, "low", "high", "none", "low"]);
});
