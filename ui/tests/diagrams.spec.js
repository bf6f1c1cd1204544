import { expect, test } from "./devices.js";
import { fenced, flowchart, reachingFor, styledWith } from "./diagrams.js";
import { button, openLibrary, reply, row, runCommand, say, startChat } from "./gestures.js";
import { pause } from "./model.js";

const diagrams = (scope) => scope.getByRole("img", { name: "Diagram" });
const drawn = async (image) => decodeURIComponent(await image.getAttribute("src"));

test("a diagram is code while it streams, is drawn once whole, and its source can be seen and copied", async ({
  device,
  model,
}) => {
  const ada = await device("Ada");
  const loaded = [];
  ada.page.on("request", (request) => loaded.push(request.url()));
  const page = await startChat(ada, model);
  const [open, closed] = [pause(), pause()];
  model.replies.push([
    `\`\`\`mermaid\n${flowchart}\n`,
    open,
    "```\n\nThat is",
    closed,
    ` all.\n\n${fenced("flowchart LR\n  A -->")}`,
  ]);
  await say(page, "Draw it");
  await expect(reply(page).locator("pre")).toHaveText(flowchart);
  expect(loaded.filter((url) => url.includes("drawing"))).toEqual([]);
  open.resume();
  await expect(diagrams(page)).toBeVisible();
  expect(loaded.filter((url) => url.includes("drawing"))).toHaveLength(1);
  const first = await diagrams(page).elementHandle();
  closed.resume();
  await button(page, "Send").waitFor();
  await expect(reply(page).locator("pre")).toHaveText("flowchart LR\n  A -->");
  await expect(diagrams(page)).toHaveCount(1);
  expect(await first.evaluate((image) => image.isConnected && image.naturalWidth > 0)).toBe(true);
  expect(await drawn(diagrams(page))).toContain("Ring the chicks");

  await button(page, "Copy code").first().click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(flowchart);
  await button(page, "Show the source").click();
  await expect(reply(page).locator("pre").first()).toHaveText(flowchart);
  await expect(diagrams(page)).toBeHidden();
});

test("a document's diagram follows the system's colours and the chosen theme, wherever it is nested", async ({
  device,
}) => {
  const ada = await device("Ada");
  await ada.add("document", "Method", `- Steps\n\n${fenced(flowchart).replace(/^/gm, "  > ")}`);
  const page = await openLibrary(ada);
  await row(page, "Method").click();
  await button(page, "Reading view").click();
  const light = await drawn(diagrams(page));
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(() => drawn(diagrams(page))).not.toBe(light);
  await runCommand(page, "Theme: Light");
  await expect.poll(() => drawn(diagrams(page))).toBe(light);
});

test("a diagram runs nothing, leads nowhere and fetches nothing", async ({ device, context, listener }) => {
  const ada = await device("Ada");
  const sources = reachingFor(listener.url);
  await ada.add("document", "Drawings", [...styledWith(listener.url), ...sources].map(fenced).join("\n\n"));
  const happened = [];
  context.on("request", (request) => request.url().startsWith(ada.url) || happened.push(request.url()));
  context.on("dialog", (dialog) => happened.push(dialog.type()) && dialog.dismiss());
  const page = await openLibrary(ada);
  await row(page, "Drawings").click();
  await button(page, "Reading view").click();
  await expect(diagrams(page)).toHaveCount(sources.length);
  await expect(page.locator("pre")).toHaveText(styledWith(listener.url));
  for (const diagram of await diagrams(page).all()) {
    await diagram.evaluate((image) => image.decode());
    await diagram.click();
  }
  // The listener does hear this page, and has by now heard all that was asked before.
  await page.evaluate((url) => fetch(url, { mode: "no-cors" }).then(() => null), `${listener.url}/last`);
  expect(listener.asked).toEqual(["/last"]);
  expect(happened).toEqual([`${listener.url}/last`]);
  expect(context.pages().map((open) => open.url())).toEqual([new URL(ada.url).href]);
  await expect(page).toHaveTitle("Coterie");
});
