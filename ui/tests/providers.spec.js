import { expect, test } from "./devices.js";
import {
  button,
  entry,
  exchange,
  field,
  fill,
  newChat,
  pick,
  runCommand,
  settingsPart,
  startChat,
} from "./gestures.js";
import { keyOf } from "./model.js";

async function addHeader(page, name, value) {
  await button(page, "Add a header").click();
  await field(page, "Header name").last().fill(name);
  await field(page, `Value of ${name}`).fill(value);
}

test("a provider is renamed and given headers, keeps the secrets that are not retyped, and shows none", async ({
  device,
  model,
}) => {
  const page = await startChat(await device("Ada"), model);
  await exchange(page, "One");
  await runCommand(page, "Model providers");
  await button(page, "Edit Marsh").click();
  await expect(field(page, "API key")).toHaveValue("");
  await fill(page, { Name: "Fen" });
  await addHeader(page, "X-Team", "ringers-31");
  await addHeader(page, "X-Gate", "gate-77");
  await button(page, "Test and save").click();
  await expect(entry(page, "Fen")).toContainText(/Key saved.*X-Team/i);

  await button(page, "Edit Fen").click();
  await expect(field(page, "Value of X-Team")).toHaveValue("");
  expect(await page.content()).not.toMatch(/ringers-31|gate-77|sk-ada/);
  await button(page, "Remove X-Gate").click();
  await fill(page, { "API key": "mistyped" });
  await button(page, "Test and save").click();
  await expect(page.getByRole("alert")).toContainText("key");
  await fill(page, { "API key": keyOf("New") });
  await button(page, "Test and save").click();
  await entry(page, "Fen").waitFor();
  await button(page, "Close").click();
  await exchange(page, "Two");
  expect(model.chats[1]).toMatchObject({ key: keyOf("New"), headers: { "x-team": "ringers-31" } });
  expect(model.chats[1].headers).not.toHaveProperty("x-gate");
});

test("a saved key does not follow a provider to another host", async ({ device, model, listener }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const page = await ada.open();
  await runCommand(page, "Model providers");
  await button(page, "Edit Marsh").click();
  await fill(page, { Address: `${listener.url}/v1` });
  await button(page, "Test and save").click();
  await expect(page.getByRole("alert")).toContainText("key");
  expect(listener.asked).toEqual([]);

  await field(page, "Remove the saved key").check();
  await button(page, "Test and save").click();

  await expect(entry(page, "Marsh")).toContainText(listener.url);
  await expect(entry(page, "Marsh")).not.toContainText("Key saved");
});

test("Azure shows an example of its address, and a deployment is chosen by typing its name", async ({
  device,
  model,
}) => {
  model.models = [];
  const page = await (await device("Ada")).open();
  await runCommand(page, "Model providers");
  await field(settingsPart(page, "models"), "Provider").selectOption("Azure OpenAI");
  await expect(field(page, "Address")).toHaveValue("");
  await expect(field(page, "Address")).toHaveAttribute("placeholder", /azure\.com/);
  await fill(settingsPart(page, "models"), { Address: `${model.url}?api-version=preview`, "API key": keyOf("Ada") });
  await addHeader(page, "X-Team", "ringers");
  await button(page, "Test and add").click();
  await expect(entry(page, "Azure OpenAI")).toContainText("0 models");
  await button(page, "Close").click();

  await newChat(page);
  await button(page, "Choose a model").click();
  await expect(page.getByRole("dialog")).toContainText(/Azure OpenAI lists no models.*ollama pull/);
  await page.getByRole("combobox").fill("my-deployment");
  await pick(page, "Use “my-deployment” from Azure OpenAI");
  await exchange(page, "Hello");
  expect(model.chats[0]).toMatchObject({
    model: "my-deployment",
    path: "/v1/chat/completions?api-version=preview",
    headers: { "x-team": "ringers" },
  });
  await button(page, "Model: my-deployment").click();
  await expect(page.getByRole("option", { name: "my-deployment" })).toBeVisible();
});
