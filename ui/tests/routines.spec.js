import { deliver, expect, test } from "./devices.js";
import { button, create, editor, field, goTo, pick, row, toggle } from "./gestures.js";
import { toolCall } from "./model.js";

test("a routine reads its attachments and looks things up, and a toast leads to its output", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.add("context", "Survey brief", "We count herons.");
  const log = await ada.add("document", "Log", "Forty egrets on Monday.");
  const page = await ada.open();
  await create(page, "routine", "Weekly");
  await editor(page).fill("Summarise the week.");
  for (const name of ["Survey brief", "Log"]) {
    await button(page, "Attach").click();
    await pick(page, name);
    await button(page, `Remove ${name}`).waitFor();
  }
  await button(page, "Remove Log").click();
  await toggle(page, "Let it look things up").click();
  await expect(toggle(page, "Let it look things up")).toBeChecked();
  model.replies.push([toolCall("read_item", { id: log })], "A **busy** week.");
  await button(page, "Run now").click();
  await expect(field(page, "Last output").getByRole("strong")).toHaveText("busy");
  expect(JSON.stringify(model.chats[0].messages)).toContain("We count herons.");
  expect(JSON.stringify(model.chats[0].messages)).not.toContain("Forty egrets");
  expect(JSON.stringify(model.chats[1].messages)).toContain("Forty egrets");

  await button(page, "Dismiss").click();
  await goTo(page, "Library", "Notes");
  const [{ id }] = await ada.call("routine.list");
  model.replies.push("A quiet week.");
  await ada.call("routine.run", { id });
  await button(page, "Show output").click();
  await expect(field(page, "Last output").getByText("A quiet week.")).toBeInViewport();

  model.replies.push({ status: 401 });
  await button(page, "Run now").click();
  await button(page, "Show why").click();
  await expect(field(page, "Last output")).toContainText(/Failed.*Marsh/);
});

test("a run says what had to be left out of it", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  const contexts = [await ada.add("context", "Almanac", "The tide turns. ".repeat(20_000))];
  const { id } = await ada.call("routine.save", { title: "Tides", body: "When?", contexts });
  model.replies.push("At noon.");
  const { notices } = await ada.call("routine.run", { id });
  expect(notices).not.toEqual([]);
  const page = await ada.open();
  await goTo(page, "Assistant", "Automations");
  await row(page, "Tides").click();
  for (const place of ["Last output", "Recent runs"])
    await expect(field(page, place).getByRole("status")).toHaveCount(notices.length);
});

test("someone who is asked to agree to a routine sees what it would read", async ({ team: { ada, ben } }) => {
  const contexts = [await ada.add("context", "Survey brief", "We count herons.")];
  await ada.call("routine.save", { title: "Weekly", body: "Summarise.", contexts, tools: true });
  await deliver(ada, ben);
  const page = await ben.open();
  await goTo(page, "Assistant", "Automations");
  await row(page, "Weekly").click();
  const request = page.getByRole("status").filter({ has: button(page, "Agree to this version") });
  await expect(request).toContainText(/sends “Survey brief”.*search and read this workspace/);
  await expect(field(page, "Attachments")).toContainText("Survey brief");
  await expect(toggle(page, "Let it look things up")).toBeChecked();
});
