import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./devices.js";
import { defaultModel } from "./embedding.js";
import { chat, writeExport } from "./exports.js";
import { agree, button, choose, enter, entry, field, recalled, recallLine, runCommand, startChat } from "./gestures.js";
import { pause } from "./model.js";

const modelRow = (page) => entry(page, defaultModel);
const settings = (page) => page.getByRole("dialog", { name: "Settings" });

test("the model is downloaded only on request, can be cancelled, and then finds other words", async ({
  device,
  model,
  hub,
}) => {
  const ada = await device("Ada", { env: hub.env });
  await ada.add("document", "Garage", "The automobile needs fresh tyres and its brakes repaired.");
  const page = await startChat(ada, model);
  await runCommand(page, "Recall settings");
  await expect(modelRow(page)).toContainText("91.3 MB");
  expect(hub.requests).toEqual([]);

  hub.halfway = pause();
  await button(modelRow(page), "Download").click();
  await expect(settings(page).getByRole("status")).toContainText(/MB of 91.3 MB/);
  await button(page, "Close").click();
  await runCommand(page, "Recall settings");
  await button(settings(page), "Cancel").click();
  await expect(button(modelRow(page), "Download")).toBeEnabled();
  expect(await ada.call("memory.model_list")).not.toContainEqual(expect.objectContaining({ installed: true }));

  hub.halfway.resume();
  await button(modelRow(page), "Download").click();
  await expect(settings(page)).toContainText("Up to date: 1 passage", { timeout: 60_000 });
  await button(page, "Close").click();
  await field(page, "Message").fill("What maintenance does my car need?");
  await expect(recallLine(page)).toContainText("Garage");
});

test("a model comes from a folder, reads the workspace in the background, and can be removed", async ({
  device,
  hub,
}) => {
  const ada = await device("Ada", { env: hub.env });
  const chats = Array.from({ length: 3000 }, (_, index) => chat(`Day ${index}`, [`We counted ${index} herons.`]));
  await ada.call("settings.set", { key: "recall_conversations", value: true });
  await ada.call("import", { path: writeExport(ada.directory, chats) });
  const page = await ada.open();
  await runCommand(page, "Recall settings");
  await choose(page, `Actions for ${defaultModel}`, "Install from a folder");
  await enter(page, "Folder with the model", ada.newFolder("empty"));
  await expect(settings(page).getByRole("alert")).toBeVisible();
  await enter(page, "Folder with the model", hub.folder);
  await expect(page.getByRole("progressbar", { name: /^Reading/ })).toHaveAttribute("aria-valuenow", /^[1-9]/, {
    timeout: 60_000,
  });
  await expect(modelRow(page)).toContainText("In use");

  await choose(page, `Actions for ${defaultModel}`, "Remove");
  await agree(page, "Remove");
  await expect(button(modelRow(page), "Download")).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeHidden();
  expect(hub.requests).toEqual([]);
});

test("a damaged model is noticed, recall goes on by words, and the settings mend it", async ({
  device,
  model,
  hub,
}) => {
  const ada = await device("Ada", { env: hub.env });
  await ada.add("document", "Timetable", "The Saltcote ferry leaves at six.");
  await ada.call("memory.model_install", { from: hub.folder });
  await ada.restart(() => truncateSync(join(ada.env.COTERIE_HOME, "models", defaultModel, "model.safetensors"), 1000));
  const page = await startChat(ada, model);
  await field(page, "Message").fill("When does the Saltcote ferry leave?");
  await expect(recallLine(page)).toContainText("Timetable");
  await recallLine(page).click();
  await expect(recalled(page).getByRole("status")).toContainText(defaultModel);
  await button(page, "Recall settings").click();
  await button(page, "Close").click();
  await runCommand(page, "Search");
  await page.getByRole("searchbox").fill("ferry times");
  await expect(page.getByRole("status")).toContainText("Search went by words alone");
  await button(page, "Recall settings").click();
  await button(page, "Download again").click();
  await expect(settings(page)).toContainText("Up to date", { timeout: 60_000 });
});

test("a provider’s embeddings can be chosen instead", async ({ device, model }) => {
  const ada = await device("Ada");
  const page = await startChat(ada, model);
  await runCommand(page, "Recall settings");
  await field(page, "Embedding provider").selectOption("Marsh");
  await enter(page, "Embedding model", "reed");
  await expect
    .poll(() => ada.call("settings.get"))
    .toMatchObject({ embedding_model: { provider: "Marsh", model: "reed" } });
});
