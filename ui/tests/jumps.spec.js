// Going to a place far back in a long chat, whose messages are loaded, drawn and measured only near what is in view.
import { expect, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, chatRows, field, listRows, messages, say, searchFor, startChat } from "./gestures.js";
import { pause } from "./model.js";

const filler = (count) => Array.from({ length: count }, (_, at) => `Plot ${at}: reeds, counted twice by the team.`);
const buried = [...filler(150), "The Saltcote ferry leaves at six.", ...filler(150)].join("\n\n");
const mark = (page) => field(page, "Messages").locator("mark", { hasText: "Saltcote" });

async function withLongChat(device, before = 50) {
  const ada = await device("Ada");
  await ada.call("settings.set", { key: "recall_conversations", value: true });
  const turns = [...filler(before), buried, ...filler(250), "That is all."];
  await ada.call("import", { path: writeExport(ada.directory, [chat("Crossing", turns)]) });
  return ada;
}

async function findInChat(page) {
  await chatRows(page).filter({ hasText: "Crossing" }).click();
  await expect(messages(page).getByText("That is all.")).toBeInViewport();
  await page.keyboard.press("Control+f");
  await field(page, "Find in this item").fill("Saltcote");
}

const ways = {
  async "a source"(page) {
    await say(page, "When does the Saltcote ferry leave?");
    await button(field(page, "Used for this reply"), "Crossing").click();
  },
  async "a search hit"(page) {
    await searchFor(page, "Saltcote");
    await listRows(page).filter({ hasText: "Crossing" }).click();
  },
  "Ctrl+F": findInChat,
};

/** The list puts off measuring while it moves. On a busy machine it still does when the messages arrive. */
function keepMoving(thread) {
  let by = 2;
  (function move() {
    if (thread.querySelector("mark")) return;
    thread.scrollBy(0, (by = -by));
    requestAnimationFrame(move);
  })();
}

for (const [way, jump] of Object.entries(ways)) {
  for (const [whose, before] of [
    ["question", 50],
    ["reply", 51],
  ]) {
    test(`${way} is shown deep in a long ${whose} that arrives while the list moves`, async ({ device, model }) => {
      const page = await startChat(await withLongChat(device, before), model);
      const arrival = pause();
      await page.route("**/call", async (route) => {
        if (route.request().postDataJSON().args?.until) await arrival;
        await route.continue();
      });
      await jump(page);
      await expect(page.locator(`[data-index="${before}"]`)).toBeInViewport();
      await field(page, "Messages").evaluate(keepMoving);
      arrival.resume();
      await expect(mark(page)).toBeInViewport();
    });
  }
}

test("Enter goes back to the only match after scrolling far from it", async ({ device }) => {
  const page = await (await withLongChat(device)).open();
  await findInChat(page);
  await expect(mark(page)).toBeInViewport();
  await button(page, "Go to the latest message").click();
  await expect(messages(page).getByText("That is all.")).toBeInViewport();
  await field(page, "Find in this item").press("Enter");
  await expect(mark(page)).toBeInViewport();
});
