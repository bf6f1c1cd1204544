import assert from "node:assert/strict";
import { test } from "node:test";
import { pause } from "../../ui/tests/model.js";
import { length, title, withLongChat } from "./long-chat.mjs";
import { on } from "./member.mjs";
import { eventually, keys } from "./webdriver.mjs";

function survey() {
  const thread = document.querySelector("[aria-label=Messages]");
  const frame = thread.getBoundingClientRect();
  const inView = [...thread.querySelectorAll("article p")].filter((paragraph) => {
    const { top, bottom } = paragraph.getBoundingClientRect();
    return bottom > frame.top && top < frame.bottom;
  });
  return {
    drawn: thread.querySelectorAll("[data-index]").length,
    text: inView.map((paragraph) => paragraph.textContent).join("\n"),
  };
}

function scrollTo(fraction) {
  const thread = document.querySelector("[aria-label=Messages]");
  thread.scrollTop = thread.scrollHeight * fraction;
}

test("a conversation of 5,000 messages opens, scrolls and streams, with few of them drawn", () =>
  withLongChat(async (member, model) => {
    const { window } = member;
    const shows = (pattern) =>
      eventually(async () => {
        const { drawn, text } = await window.run(survey);
        assert.match(text, pattern);
        assert.ok(drawn < 30, `${drawn} messages are drawn`);
      });

    await window.click(on.role("option", title));
    await shows(new RegExp(`Turn ${length - 1}\\.`));
    await window.run(scrollTo, 0.5);
    await shows(/Turn 2[45]\d\d\./);
    await window.run(scrollTo, 0);
    await shows(/^Turn 0\./);

    const [second, third] = [pause(), pause()];
    const lines = (name) => Array.from({ length: 40 }, (_, index) => `${name} ${index}.\n\n`);
    model.replies.push([...lines("First"), second, ...lines("Second"), third, ...lines("Third")]);
    await member.fill({ Message: `And then?${keys.enter}` });
    await shows(/First 39\./);
    second.resume();
    await shows(/Second 39\./);

    // Someone who goes back to read is not pulled down by what goes on arriving.
    await window.run(scrollTo, 0);
    await shows(/^Turn 0\./);
    third.resume();
    await member.sees("//button[@aria-label='Send']/@aria-label", ["Send"]);
    await shows(/^Turn 0\./);
    await member.press("Go to the latest message");
    await shows(/Third 39\./);
  }));
