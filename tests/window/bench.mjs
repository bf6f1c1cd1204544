// Prints, as JSON, how fast the real window is on a conversation of 5,000 messages. Times are in milliseconds.
import { setTimeout as sleep } from "node:timers/promises";
import { length, withLongChat } from "./long-chat.mjs";
import { keys } from "./webdriver.mjs";

async function timeOpening(lastWords) {
  const start = performance.now();
  document.querySelector("[role=option]").click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector("[aria-label=Messages]")?.textContent.includes(lastWords));
  return performance.now() - start;
}

/** The gaps between frames, while the thread is scrolled up by `step` pixels in each. */
async function timeFrames(duration, step) {
  const thread = document.querySelector("[aria-label=Messages]");
  const times = [await new Promise(requestAnimationFrame)];
  while (times.at(-1) - times[0] < duration) {
    if (step) thread.scrollTop -= step;
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}

function summary(gaps) {
  const sorted = gaps.toSorted((a, b) => a - b);
  const at = (share) => Math.round(sorted[Math.floor(share * (sorted.length - 1))]);
  return { frames: gaps.length, median: at(0.5), p95: at(0.95), longest: at(1) };
}

/** Fifty tokens a second, for ten seconds. */
async function* tokens() {
  for (let index = 1; index <= 500; index++) yield sleep(20, index % 60 ? "heron " : "**egret**.\n\n");
}

await withLongChat(async (member, model) => {
  const { window } = member;
  const open = Math.round(await window.run(timeOpening, `Turn ${length - 1}.`));
  await sleep(1000);
  const idle = summary(await window.run(timeFrames, 2000, 0));
  const scrolling = summary(await window.run(timeFrames, 8000, 60));
  model.replies.push(tokens());
  await member.fill({ Message: `And then?${keys.enter}` });
  await member.sees("//article", /heron heron/);
  const streaming = summary(await window.run(timeFrames, 8000, 0));
  console.log(JSON.stringify({ messages: length, open, idle, scrolling, streaming }, null, 2));
});
