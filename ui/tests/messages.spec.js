import { deliver, expect, test } from "./devices.js";
import { agree, button, enter, exchange, field, messages, pick, reply, row, say, startChat } from "./gestures.js";
import { pause } from "./model.js";

const answer = (page, name) => page.getByRole("region", { name: `Answer of ${name}` });

async function actOn(message, name) {
  await button(message, "Message actions").click();
  await message.page().getByRole("menuitem", { name }).click();
}

test("a reply that hit the length limit is continued in place, also after a failure", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  const held = pause();
  model.replies.push(["Herons nest", { finish: "length" }], { status: 401 }, [" in tall", held, " trees."]);
  await say(page, "Where?");
  await button(page, "Continue").click();
  await expect(page.getByRole("alert")).toHaveText([/Marsh/]);
  await expect(reply(page)).toContainText("Herons nest");
  await button(page, "Continue").click();
  await expect(reply(page)).toContainText("Herons nest in tall");
  held.resume();
  await button(page, "Send").waitFor();
  await expect(messages(page)).toHaveText([/Where\?/, /Herons nest in tall trees\./]);
  await expect(button(page, "Continue")).toBeHidden();
  await expect(page.getByRole("alert")).toBeHidden();
});

test("an edited reply is what the model is told it said, and a refused edit stays in its box", async ({
  device,
  model,
}) => {
  const page = await startChat(await device("Ada"), model);
  await exchange(page, "North");
  await actOn(reply(page), "Edit reply");
  const refusal = { status: 400, json: { error: { code: "invalid", message: "That will not do." } } };
  await page.route("**/call", (route) =>
    route.request().postDataJSON().command === "message.edit" ? route.fulfill(refusal) : route.continue(),
  );
  await enter(page, "Edited reply", "Go south.");
  await expect(page.getByRole("alert")).toHaveText("That will not do.");
  await expect(field(page, "Edited reply")).toHaveValue("Go south.");
  await page.unrouteAll({ behavior: "wait" });
  await button(page, "Save").click();
  await expect(reply(page)).toContainText(/Edited.*Go south\./);
  await expect(field(page, "Edited reply")).toBeHidden();
  await exchange(page, "Why?");
  expect(model.chats[1].messages).toContainEqual({ role: "assistant", content: "Go south." });
});

test("a deleted message is not sent again, and Undo brings it back", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  model.replies.push("A secret");
  await say(page, "One");
  await expect(reply(page)).toContainText("A secret");
  await exchange(page, "Two");
  await actOn(messages(page).nth(1), "Delete message");
  await expect(messages(page)).toHaveText([/One/, /Two/, /You said: Two/]);
  await button(page, "Undo").click();
  await expect(messages(page)).toHaveText([/One/, /A secret/, /Two/, /You said: Two/]);
  await actOn(messages(page).nth(1), "Delete message");
  await expect(messages(page)).toHaveCount(3);
  await exchange(page, "Three");
  expect(JSON.stringify(model.chats.at(-1).messages)).not.toContain("A secret");
});

test("a member cannot edit, continue or delete another's reply", async ({ team: { ada, ben }, model }) => {
  await Promise.all([ada.connect(model), ben.connect(model)]);
  model.replies.push(["Half", { finish: "length" }]);
  await ada.call("chat.send", { text: "Hers" });
  await deliver(ada, ben);
  const page = await ben.open();
  await row(page, "Hers").click();
  await expect(button(page, "Regenerate")).toBeVisible();
  for (const name of ["Continue", "Message actions"]) await expect(button(page, name)).toHaveCount(0);
});

test("what a provider refuses stays in the chat, whether it was written or edited", async ({ device, model }) => {
  const page = await startChat(await device("Ada"), model);
  model.replies.push({ status: 401 }, { status: 401 });
  await say(page, "First words");
  await expect(messages(page)).toHaveText([/First words/, /Marsh/]);
  await button(page, "Edit as a new branch").click();
  await enter(page, "Edited message", "Second words");
  await expect(messages(page)).toHaveText([/Second words.*2 of 2/, /Marsh/]);
  await button(page, "Try again").click();
  await expect(reply(page)).toContainText("You said: Second words");
  await expect(field(page, "Message")).toHaveValue("");
});

test("another model's answer streams beside the first, and the chat goes on from the one that is kept", async ({
  device,
  model,
  secondModel,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.connectSecond(secondModel);
  model.replies.push("In trees.");
  await ada.call("chat.send", { text: "Where?" });
  const page = await ada.open();
  await page.setViewportSize({ width: 900, height: 600 });
  await row(page, "Where?").click();
  const held = pause();
  secondModel.replies.push(["On cliffs", held, " and roofs."]);
  await button(page, "Ask another model").click();
  await pick(page, "tern");
  await agree(page, "Use Coast");
  await expect(answer(page, "tern")).toContainText("On cliffs");
  await expect(answer(page, "heron-large")).toContainText("In trees.");
  for (const name of ["heron-large", "tern"]) await expect(answer(page, name)).toBeInViewport({ ratio: 1 });
  held.resume();
  await expect(answer(page, "tern")).toContainText("On cliffs and roofs.");

  model.replies.push(["In re", pause()]);
  await button(page, "Ask another model").click();
  await pick(page, "heron-small");
  await expect(answer(page, "heron-small")).toContainText("In re");
  await button(answer(page, "tern"), "Keep this one").click();
  await expect(messages(page)).toHaveText([/Where\?/, /On cliffs and roofs.*2 of 3/]);
  await expect(button(page, "Model: heron-large")).toBeVisible();
  await expect(field(page, "Notifications")).toBeEmpty();
  expect(await ada.call("settings.get")).toMatchObject({ model: "heron-large" });

  await button(page, "Side by side").click();
  await expect(answer(page, "heron-small")).toContainText(/Stopped.*In re/);
  await button(answer(page, "heron-large"), "Keep this one").click();
  await exchange(page, "Why?");
  await expect(messages(page).nth(1)).toContainText("In trees.");
  expect(JSON.stringify(model.chats.at(-1).messages)).not.toContain("cliffs");
});
