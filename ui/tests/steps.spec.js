// How far it is to the things that people come for. Each field filled, key pressed or click is one step.
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, choose, field, fill, reloading, reply, runCommand, say, sidebar, switcher } from "./gestures.js";
import { keyOf, pause } from "./model.js";

test.use({ viewport: { width: 900, height: 600 } });

function counting(page) {
  const person = {
    steps: 0,
    fill: (label, text) => (person.steps++, field(page, label).fill(text)),
    click: (target) => (person.steps++, target.click()),
    press: (key) => (person.steps++, page.keyboard.press(key)),
    /** Into a field that must have the focus by itself. */
    async type(label, text) {
      await expect(field(page, label)).toBeFocused();
      person.steps++;
      await page.keyboard.type(text);
    },
  };
  return person;
}

/** The longer way, on a computer with no keyring. */
async function makeAccount(person) {
  await person.type("Your name", "Ada");
  await person.fill("Passphrase", "grey heron");
  await person.fill("Repeat passphrase", "grey heron");
  await person.press("Enter");
}

/** A server of local models, which asks for no key. Under /absent it has nothing. */
async function startKeyless(model) {
  const paths = [];
  const server = createServer(async (request, response) => {
    paths.push(request.url);
    const answer = await fetch(new URL(request.url, model.url), {
      method: request.method,
      headers: { authorization: `Bearer ${keyOf("local")}` },
      ...(request.method === "POST" && { body: request, duplex: "half" }),
    });
    response.writeHead(answer.status, { "content-type": answer.headers.get("content-type") ?? "application/json" });
    response.end(await answer.text());
  }).listen(0, "127.0.0.1");
  await once(server.unref(), "listening");
  return { paths, url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

test("the first reply takes at most 8 steps with a key, and comes from a chat model", async ({ device, model }) => {
  model.models = ["babbage-002", "whisper-1", "dall-e-3", "text-embedding-3-small", "tts-1", "gpt-4o"];
  const ada = await device("Ada", { account: false, env: { COTERIE_PRESET_URLS: `OpenAI=${model.url}` } });
  const page = await ada.open();
  const person = counting(page);
  await makeAccount(person);
  await person.type("Message", "Where do herons nest?");
  await person.press("Enter");
  await person.type("API key", keyOf("Ada"));
  await person.press("Enter");
  await expect(reply(page)).toContainText("You said: Where do herons nest?");
  expect(person.steps).toBeLessThanOrEqual(8);
  expect(model.chats.map((asked) => asked.model)).toEqual(["gpt-4o"]);
  await expect(field(page, "Message")).toBeFocused();
  await button(page, "Model: gpt-4o").click();
  await expect(page.getByRole("dialog").getByRole("option")).toHaveText(["gpt-4o", "Manage providers"]);
});

test("and as few with a model on this computer, which is looked for only when asked", async ({ device, model }) => {
  model.models = ["nomic-embed-text", "llama3.2"];
  const local = await startKeyless(model);
  const presets = `Ollama=${local.url}/v1,LM Studio=${local.url}/absent,llama.cpp=${local.url}/absent`;
  const ada = await device("Ada", { account: false, env: { COTERIE_PRESET_URLS: presets } });
  const page = await ada.open();
  const person = counting(page);
  await makeAccount(person);
  await person.type("Message", "Where do herons nest?");
  expect(local.paths).toEqual([]);
  await person.click(button(page, "Look on this computer"));
  await expect(button(page, /^Use /)).toHaveText(["Use Ollama"]);
  await expect(button(page, "Use Ollama")).toBeInViewport({ ratio: 1 });
  await person.press("Enter");
  await expect(reply(page)).toContainText(/llama3.2.*You said: Where do herons nest\?/);
  expect(person.steps).toBeLessThanOrEqual(8);
  local.stop();
});

test("an opened invitation leads to the workspace in at most 4 steps, from its folder or the one above", async ({
  device,
}) => {
  const ada = await device("Ada");
  writeFileSync(join(ada.folder, "Taxes.txt"), "Not for the team");
  await ada.open();
  await choose(ada.page, /^Switch workspace/, "New shared workspace");
  await fill(ada.page, { Name: "Lab", Folder: ada.folder });
  await reloading(ada.page, () => button(ada.page, "Create workspace").click());
  expect(readdirSync(ada.folder).sort()).toEqual(["Coterie Lab", "Taxes.txt"]);
  await ada.add("document", "Protocol", "Count at dawn.");

  for (const [name, folder] of Object.entries({ Ben: join(ada.folder, "Coterie Lab"), Cleo: ada.folder })) {
    const { link } = await ada.call("invite.create", { name });
    await ada.call("sync.now");
    const guest = await device(name);
    await guest.stop();
    const { page, url } = await guest.start(link);
    await page.goto(url);
    const person = counting(page);
    await person.type("Folder", folder);
    await reloading(page, () => person.press("Enter"));
    await expect(switcher(page)).toContainText("Lab");
    await person.click(button(page, /^Protocol/));
    await expect(field(page, "Content")).toContainText("Count at dawn.");
    expect(person.steps).toBeLessThanOrEqual(4);
  }
});

test("a hit is marked and centred in at most 3 steps from anywhere, and a chat has two thirds of the width", async ({
  device,
}) => {
  const ada = await device("Ada");
  const filler = "Some words about the kitchen.\n\n".repeat(40);
  const turns = ["Who can mend it?", `${filler}Zbigniew can.\n\n${filler}Ask Zbigniew.\n\n${filler}Or Zbigniew’s son.`];
  await ada.call("import", { path: writeExport(ada.directory, [chat("Kitchen", [...turns, "Thanks", filler])]) });
  const page = await ada.open();
  const [thread, current] = [field(page, "Messages"), page.locator("mark[aria-current]")];
  async function expectCentred(place) {
    await expect(page.getByRole("search").getByRole("status")).toHaveText(place);
    const middle = (box) => box?.y + box?.height / 2;
    await expect
      .poll(async () => Math.abs(middle(await current.boundingBox()) - middle(await thread.boundingBox())))
      .toBeLessThan(20);
  }
  const expectRoom = async () => expect((await thread.boundingBox()).width).toBeGreaterThanOrEqual(600);

  for (const start of [
    () => field(page, "Message").click(),
    () => runCommand(page, "Memory"),
    () => runCommand(page, "New note").then(() => page.getByRole("textbox", { name: "Text" }).click()),
  ]) {
    await start();
    const person = counting(page);
    await person.press("Control+Shift+F");
    await expect(page.getByRole("searchbox")).toBeFocused();
    await page.keyboard.type("zbigniew");
    await person.press("Enter");
    await expectCentred("1 of 3");
    await person.press("Enter");
    await expectCentred("2 of 3");
    await expect(current).toHaveText("Zbigniew");
    expect(person.steps).toBeLessThanOrEqual(3);
    await expectRoom();
  }

  await sidebar(page).getByRole("option", { name: "Kitchen" }).click();
  await expectRoom();
  await choose(page, "Item actions", "Archive");
  await button(page, "Library").click();
  await button(page, "Archive").click();
  await page.getByRole("main").getByRole("option", { name: "Kitchen" }).click();
  await expectRoom();
});

/**
 * Opens the window with the answers to a command held back, and gives the function that lets them go. A change that
 * comes during the start makes the window read again, and it is drawn without waiting for that.
 */
async function openWithout(person, command) {
  const [{ page }, asked, held] = [person, pause(), pause()];
  await page.route("**/call", async (route) => {
    if (route.request().postDataJSON().command === command) {
      asked.resume();
      await held;
    }
    await route.continue();
  });
  const change = Promise.all([asked, page.waitForResponse("**/events")]).then(() => person.add("document", "News"));
  await Promise.all([person.open(), change]);
  return held.resume;
}

for (const command of ["provider.list", "provider.presets"]) {
  test(`a question sent before ${command} has answered still leads to the key`, async ({ device }) => {
    const ada = await device("Ada");
    const resume = await openWithout(ada, command);
    const { page } = ada;
    await say(page, "Where do herons nest?");
    resume();
    await expect(field(page, "API key")).toBeFocused();
    await expect(field(page, "Message")).toHaveValue("Where do herons nest?");
  });
}

test("a question sent before the providers are known goes to the usual model", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const resume = await openWithout(ada, "provider.list");
  const { page } = ada;
  await say(page, "Where do herons nest?");
  resume();
  await expect(reply(page)).toContainText("You said: Where do herons nest?");
});
