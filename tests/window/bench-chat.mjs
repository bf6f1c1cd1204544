// Prints, as JSON, how fast the real window is on a conversation of 5,000 messages. Times are in milliseconds.
import { setTimeout as sleep } from "node:timers/promises";
import { summary, timeFrames } from "./frames.mjs";
import { length, withLongChat } from "./long-chat.mjs";
import { keys } from "./webdriver.mjs";

async function timeOpening(lastWords) {
  const start = performance.now();
  document.querySelector("[role=option]").click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector("[aria-label=Messages]")?.textContent.includes(lastWords));
  return performance.now() - start;
}

const thread = "[aria-label=Messages]";

/** Fifty tokens a second, for ten seconds. */
async function* tokens() {
  for (let index = 1; index <= 500; index++) yield sleep(20, index % 60 ? "heron " : "**egret**.\n\n");
}

await withLongChat(async (member, model) => {
  const { window } = member;
  const open = Math.round(await window.run(timeOpening, `Turn ${length - 1}.`));
  await sleep(1000);
  const idle = summary(await window.run(timeFrames, thread, 2000, 0));
  const scrolling = summary(await window.run(timeFrames, thread, 8000, -60));
  await window.run((selector) => (document.querySelector(selector).scrollTop = 0), thread);
  const fromTheTop = summary(await window.run(timeFrames, thread, 8000, 60));
  model.replies.push(tokens());
  await member.fill({ Message: `And then?${keys.enter}` });
  await member.sees("//article", /heron heron/);
  const streaming = summary(await window.run(timeFrames, thread, 8000, 0));
  console.log(JSON.stringify({ messages: length, open, idle, scrolling, fromTheTop, streaming }, null, 2));
});
