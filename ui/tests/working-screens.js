import { deliver } from "./devices.js";
import { fenced, flowchart } from "./diagrams.js";
import { pixel } from "./exports.js";
import {
  agree,
  button,
  choose,
  editor,
  exchange,
  field,
  goTo,
  listRows,
  openItem,
  pick,
  recalled,
  recallLine,
  row,
  runCommand,
  say,
} from "./gestures.js";
import { toolCall } from "./model.js";
import { guide } from "./screens.js";

const long = "A name so long that it cannot fit in the list, the heading, or anywhere else";

async function furnish({ ada, ben }, model) {
  await ada.connect(model);
  model.chores.rating = JSON.stringify({ rating: 65, message: "The figure of 160 birds has no source." });
  const contexts = [
    await ada.add("context", "Survey brief", "We count herons."),
    await ada.add("context", long, "Long."),
  ];
  const { id: agent } = await ada.call("agent.save", {
    title: "Fact checker",
    body: "Flag claims that have no source.",
  });
  model.replies.push([
    { reasoning_content: "Two visits suit mark and recapture." },
    "About **160 birds**, from 42 marked and 11 seen again.",
  ]);
  const attachments = [{ name: "nest.png", data: pixel.toString("base64") }];
  const { conversation, message } = await ada.call("chat.send", {
    text: "How large is the colony?",
    contexts,
    attachments,
  });
  await ada.call("agent.run", { id: agent, conversation });
  await ada.call("message.react", { conversation, message, emoji: "👍" });
  await ada.call("settings.set", { key: "chat_tools", value: true });
  await ada.call("mcp.add", { name: "tides", command: `"${process.execPath}" "${import.meta.dirname}/mcp-server.js"` });
  for (const [text, ...entities] of [
    ["The boat leaves from Saltcote quay.", "Saltcote", long],
    ["رأينا مالك الحزين عند الفجر."],
    ["明日は北の湿地を調査します。", "北の湿地"],
  ])
    await ada.call("memory.save", { text, entities });
  const schedule = { start: "2099-03-01T09:00", repeat: "weekly" };
  await ada.call("reminder.save", { title: "Book the boat", schedule });
  await ada.add(
    "table",
    "Counts",
    `Plot,Nests,Visited,Checked\nNorth marsh,42,2027-04-02,true\nالمستنقع,7,2027-04-03,false\n"${long}",,,`,
  );
  await ada.add("file", "notes.txt", "Three eggs in the alder nest.");
  await ada.call("group.create", { name: "Ringers" });
  await ada.call("group.edit", { name: "Ringers", add: ["Ben"] });
  await ada.call("grant.set", { id: contexts[0], to: "Ringers", permission: "write", expires_in: "7d" });

  await deliver(ada, ben);
  await ben.call("routine.save", {
    contexts: [contexts[0]],
    tools: true,
    title: "Weekly digest",
    body: "List the week’s sightings.",
    schedule,
    enabled: true,
  });
  const talk = await ben.add("conversation", "Saturday", "Who brings the boat?", { people: true });
  await ben.call("message.add", { conversation: talk, text: "سأحضر القارب يوم السبت." });
  await ben.call("comment.add", { id: talk, text: "Tides are in the table." });
  await ben.call("grant.set", {
    id: await ben.add("folder", "Nests", "", { parent: "private" }),
    to: "Ada",
    permission: "read",
  });
  await deliver(ben, ada);
}

/** Goes through the screens of the assistant and the shared resources, as `visitScreens` does through the others. */
export async function visitWorkingScreens({ team, model }, look) {
  const newcomer = await team.ben.open();
  await guide(newcomer, look).at("no provider", field(newcomer, "Connect a model"));
  await goTo(newcomer, "Assistant", "Memory");
  await guide(newcomer, look).at("no memory", button(newcomer, "Write one"));
  await newcomer.close();

  await furnish(team, model);
  const page = await team.ada.open();
  const { at, dialog } = guide(page, look);

  await at("new chat", button(page, /^Model:/));
  await button(page, /will read this/).click();
  await dialog("who reads a new chat", page.getByRole("menu"));
  await row(page, "How large is the colony?").click();
  await at("chat", page.getByText("has no source"));
  for (const [name, landmark] of [
    ["Add a context", page.getByText("Built-in prompts")],
    ["Sampling", field(page, "Top P")],
    ["View the exact prompt", button(page, "Copy request")],
  ]) {
    await choose(page, "Attachments and options", name);
    await dialog(name, landmark);
  }
  await field(page, "Message").fill("When does the boat leave from Saltcote quay?");
  await recallLine(page).click();
  await button(recalled(page), /passage$/)
    .first()
    .click();
  await dialog("what recall adds", recalled(page).getByRole("blockquote"));
  await field(page, "Message").clear();
  await button(page, /^Model/).click();
  await dialog("models");
  await button(page, /^Thinking/).click();
  await dialog("thinking", page.getByRole("menu"));
  await button(page, /^MCP servers/).click();
  await dialog("a chat's servers", page.getByRole("menu"));
  model.replies.push([
    `Mark some, and count again.\n\n${fenced(flowchart)}\n\nThen multiply the`,
    { finish: "length" },
  ]);
  await button(page, "Ask another model").click();
  await pick(page, "heron-small");
  await dialog("side by side", page.getByRole("dialog").getByRole("img", { name: "Diagram" }));
  await at("unfinished reply", button(page, "Continue"));
  model.replies.push([toolCall("create_item", { kind: "document", title: "Estimate", text: "160 birds" })], {
    status: 401,
  });
  await say(page, "Write that down.");
  await at("approval", button(page, "Allow"));
  await button(page, "Allow").click();
  await at("failed reply", button(page, "Try again"));
  await row(page, "Saturday").click();
  await button(page, "Comments").click();
  await at("discussion", page.getByText("Tides are in"));

  await runCommand(page, "New temporary chat");
  await at("empty temporary chat", page.getByText("Gone when you leave"));
  await exchange(page, "Is marmalade sweet?");
  await at("temporary chat", field(page, "Messages"));
  await button(page, "Close the temporary chat").click();
  await agree(page, "Discard");

  await goTo(page, "Assistant", "Automations");
  await at("automations", listRows(page));
  await row(page, "Fact checker").click();
  await at("agent", editor(page));
  await openItem(page, "Weekly digest", "Assistant", "Automations");
  await at("routine", button(page, "Agree to this version"));
  await button(page, "Agree to this version").click();
  model.replies.push("A **busy** week:\n\n- 42 herons\n- 7 egrets");
  await button(page, "Run now").click();
  await button(page, "Show output").click();
  await at("a routine's output", field(page, "Last output"));
  await openItem(page, "Book the boat", "Library", "Reminders");
  await at("reminder", field(page, "Time zone"));
  await openItem(page, "notes.txt", "Library", "Files");
  await at("file", field(page, "Start of the file"));
  await openItem(page, "Counts", "Library", "Tables");
  await at("table", field(page, "Plot, row 1"));
  await button(page, "Query").click();
  await button(page, "Run").click();
  await dialog("query", field(page, "Results"));
  await choose(page, "Item actions", "Export");
  await dialog("export");
  await openItem(page, "Survey brief", "Assistant");
  await button(page, /^Access/).click();
  await dialog("access", button(page, "Revoke the access of Ringers"));
  await goTo(page, "Assistant", "Memory");
  await at("memory", button(page, "Edit fact"));
  await goTo(page, "Assistant", "Runs");
  await at("runs", page.getByRole("listitem"));
  await runCommand(page, "Model providers");
  await button(page, "Edit Marsh").click();
  await button(page, "Add a header").click();
  await dialog("editing a provider", field(page, "Header name"));
  for (const [name, landmark] of [
    ["Built-in prompts", page.getByRole("dialog").getByRole("listitem")],
    ["Groups", button(page, "Remove Ben")],
    ["Model providers", page.getByText("Key saved")],
    ["Add a file"],
  ]) {
    await runCommand(page, name);
    await dialog(name, landmark);
  }
}
