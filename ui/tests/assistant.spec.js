import { deliver, expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  create,
  editor,
  enter,
  entry,
  field,
  fill,
  goTo,
  messages,
  newChat,
  openItem,
  pick,
  row,
  runCommand,
  say,
  settingsPart,
  toggle,
} from "./gestures.js";
import { keyOf, toolCall } from "./model.js";

/** Gathers every response and event that the page gets from the core. */
async function overhear(page) {
  const heard = [];
  await page.exposeFunction("overheard", (text) => heard.push(text));
  await page.addInitScript(() => {
    const { fetch, EventSource } = window;
    window.fetch = async (...args) => {
      const response = await fetch(...args);
      await window.overheard(await response.clone().text());
      return response;
    };
    window.EventSource = class extends EventSource {
      constructor(url) {
        super(url);
        this.addEventListener("message", ({ data }) => window.overheard(data));
      }
    };
  });
  return heard;
}

async function addProvider(person, model) {
  const page = await person.open();
  await runCommand(page, "Model providers");
  await field(settingsPart(page, "models"), "Provider").selectOption("Another…");
  await fill(page, { Name: "Marsh", Address: model.url, "API key (optional)": keyOf(person.name) });
  await button(page, "Test and add").click();
  await expect(page.getByText("Marsh works")).toBeVisible();
  await button(page, "Close").click();
  return page;
}

test("one member's chat feeds an agent and the memory, another goes on with their own key, and no key reaches a page", async ({
  team: { ada, ben },
  model,
  context,
}) => {
  const heard = [await overhear(ada.page), await overhear(ben.page)];
  model.models = ["heron-large"];
  model.chores.facts = JSON.stringify([{ fact: "The boat leaves from Saltcote quay.", entities: ["Saltcote"] }]);
  model.chores.revision = "Decided: leave from Saltcote.";
  await ada.add("context", "Survey brief", "We count herons each spring.");
  const minutes = await ada.add("document", "Minutes");

  const page = await addProvider(ada, model);
  await create(page, "agent", "Scribe");
  await editor(page).fill("Keep the decisions.");
  await field(page, "What it does").selectOption("Updates a note");
  await field(page, "Writes to").selectOption("Minutes");
  await toggle(page, "Switched on").click();
  await expect(toggle(page, "Switched on")).toBeChecked();
  await newChat(page);
  await choose(page, "Attachments and options", "Add a context");
  await pick(page, "Survey brief");
  await button(page, "Remove Survey brief").waitFor();
  model.replies.push("Noted.");
  await say(page, "We start at Saltcote.");
  await expect(messages(page).last()).toContainText(/Noted.*Survey brief/);
  await expect.poll(() => ada.bodyOf(minutes)).toBe("Decided: leave from Saltcote.");
  await goTo(page, "Library", "Notes");
  await row(page, "Minutes").click();
  await button(page, "Allow hosted ones").click();
  await expect(page.getByText("Recalled only to local models")).toBeHidden();
  await deliver(ada, ben);

  await addProvider(ben, model);
  await goTo(ben.page, "Library");
  await expect(row(ben.page, "Minutes")).toContainText("Decided: leave from Saltcote.");
  await row(ben.page, "A model’s title").click();
  await say(ben.page, "Which quay does the boat leave from?");
  await expect(messages(ben.page)).toHaveText([/Ada/, /for Ada/, /Ben/, /for Ben.*You said/]);
  await expect(field(messages(ben.page).last(), "Used for this reply")).toContainText(
    "The boat leaves from Saltcote quay.",
  );
  expect(model.chats.map(({ key }) => key)).toEqual([keyOf("Ada"), keyOf("Ben")]);
  expect(model.chats[1].system).toContain("We count herons each spring.");
  expect(model.chats[1].messages.at(-1).content).toContain("The boat leaves from Saltcote quay.");

  model.replies.push({ status: 401 });
  await say(ben.page, "And when?");
  await expect(messages(ben.page).last().getByRole("alert")).toContainText("key");
  for (const [index, person] of [ada, ben].entries()) {
    const received = heard[index].join("\n");
    expect(received).toContain('"type":"reply"');
    expect(received).toContain('"has_key":true');
    for (const name of ["Ada", "Ben"]) expect(received + (await person.page.content())).not.toContain(keyOf(name));
    expect(await person.page.evaluate(() => sessionStorage.length)).toBe(0);
  }
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
});

test("a fact leads to its message, and is edited, regrouped and deleted", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  model.chores.facts = JSON.stringify([{ fact: "Mira rows the boat.", entities: ["Mira"] }]);
  await ada.add("conversation", "Crew", "Mira will row.");
  const page = await ada.open();
  await row(page, "Crew").click();
  await choose(page, "Item actions", "Remember facts");
  await button(page, "Show").click();
  await button(entry(page, "Mira rows"), "Crew").click();
  await expect(messages(page)).toHaveText([/Mira will row/]);

  await goTo(page, "Assistant", "Memory");
  await button(page, "Add a fact").click();
  await fill(page, { Fact: "Oars are in the shed.", About: "Boat" });
  await button(page, "Save fact").click();
  const subjects = field(page, "Subject").getByRole("option");
  await expect(subjects).toHaveText(["All facts", "Boat (1)", "Mira (1)"]);
  await field(page, "Subject").selectOption("Mira");
  await enter(page, "Name of the subject", "Mira Holt");
  await expect(subjects).toHaveText([/All facts/, /Boat/, /Mira Holt/]);
  await expect(page.getByRole("listitem")).toHaveCount(1);
  await button(page, "Edit fact").click();
  await fill(page, { Fact: "Mira steers the boat." });
  await button(page, "Save fact").click();
  await button(entry(page, "Mira steers"), "Delete fact").click();
  await expect(page.getByRole("listitem")).toHaveText([/Oars are in the shed/]);
});

test("a built-in agent raises an alert in the conversation, and its run is listed", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  model.chores.rating = JSON.stringify({ rating: 90, message: "No source is given." });
  const page = await ada.open();
  await goTo(page, "Assistant", "Automations");
  await button(page, "Built-in agents").click();
  await button(page, "Copy Unsupported claims").click();
  await enter(page, "Alerts from rating", "70");
  await toggle(page, "Switched on").click();
  await expect.poll(() => ada.call("agent.list")).toMatchObject([{ enabled: true, threshold: 70 }]);
  await newChat(page);
  await say(page, "Herons live for a century.");
  await expect(field(page, "Messages").getByRole("alert")).toContainText(
    /Unsupported claims.*High.*No source is given/,
  );
  await choose(page, "Item actions", "Run an agent");
  await pick(page, "Unsupported claims");
  await button(page, "Show runs").click();
  await expect(page.getByRole("listitem")).toHaveText([/Done.*12 tokens in/, /Done.*rated 90/]);
});

test("a routine is scheduled and run, and spends another member's key only once they agree", async ({
  team: { ada, ben },
  model,
}) => {
  await ben.connect(model);
  const digest = await ada.add("document", "Digest");
  const page = await ada.open();
  await create(page, "routine", "Morning");
  await editor(page).fill("List the birds.\n---\nShorten it.");
  await field(page, "Writes to").selectOption("Digest");
  await toggle(page, "Run on a schedule").click();
  await enter(page, "Date", "2099-03-01");
  await expect(page.getByText(/Next run:.*2099/)).toBeVisible();
  await field(page, "Time zone").selectOption("Asia/Tokyo");
  await field(page, "Run by").selectOption("Ben");
  await expect
    .poll(() => ada.call("routine.list"))
    .toMatchObject([{ runner: "Ben", schedule: { zone: "Asia/Tokyo", repeat: "daily" } }]);
  await deliver(ada, ben);

  await openItem(await ben.open(), "Morning", "Assistant", "Automations");
  await expect(button(ben.page, "Run now")).toBeDisabled();
  await button(ben.page, "Agree to this version").click();
  await button(ben.page, "Run now").click();
  await expect(field(ben.page, "Recent runs")).toContainText(/Done.*Run by Ben/);
  expect(await ben.bodyOf(digest)).toContain("You said: Shorten it.");
});

test("a chat calls an MCP server's tool after asking", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.call("settings.set", { key: "chat_tools", value: true });
  const page = await ada.open();
  await runCommand(page, "MCP servers");
  await button(page, "Add server").click();
  await fill(page, {
    Name: "tides",
    Command: `"${process.execPath}" "${import.meta.dirname}/mcp-server.js"`,
    "Environment (optional)": "HARBOUR=Saltcote",
  });
  await button(page, "Start and add").click();
  await expect(entry(page, "tides")).toContainText("HARBOUR");
  await expect(page.getByRole("dialog")).not.toContainText("Saltcote");
  await button(page, "Close").click();

  await newChat(page);
  await say(page, "Hello");
  await expect(messages(page).last()).toContainText("You said: Hello");
  model.replies.push([
    toolCall(
      model.chats[0].tools.map((tool) => tool.function.name).find((name) => name.includes("high_tide")),
      {},
    ),
  ]);
  await say(page, "When is high tide?");
  await button(page, "Allow").click();
  await expect(messages(page).last()).toContainText("High tide at Saltcote is at noon.");

  await runCommand(page, "MCP servers");
  await button(page, "Remove tides").click();
  await agree(page, "Remove");
  await expect(entry(page, "tides")).toBeHidden();
});
