// A keyboard, a mouse and a clipboard that go through the X server, as a person's do. WebDriver's go round it.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { eventually } from "./webdriver.mjs";

const xdotool = (...args) => execFileSync("xdotool", args.map(String), { encoding: "utf8", stdio: "pipe" }).trim();

const isShown = (title) => spawnSync("xdotool", ["search", "--onlyvisible", "--name", title]).status === 0;

export const press = (...keys) => xdotool("key", "--delay", 30, ...keys);
export const type = (text) => xdotool("type", "--delay", 15, "--", text);
export const clipboard = () =>
  execFileSync("xclip", ["-selection", "clipboard", "-out"], { encoding: "utf8", stdio: "pipe" });

/** There is no window manager to give a window the keyboard. */
export function focusWindow(title = "^Coterie$") {
  return eventually(() => xdotool("search", "--onlyvisible", "--name", title, "windowfocus", "--sync"));
}

/** Types a path into GTK's file dialog, which takes it only some time after the last letter. */
export async function chooseFile(title, path) {
  await focusWindow(title);
  await eventually(() => {
    if (!isShown(title)) return;
    xdotool("sleep", 0.3);
    press("ctrl+l", "ctrl+a");
    type(path);
    xdotool("sleep", 0.5, "key", "Return", "sleep", 0.5);
    assert.ok(!isShown(title), "The dialog is still open");
  });
}

export async function copy(content, mediaType = "UTF8_STRING") {
  const xclip = spawn("xclip", ["-selection", "clipboard", "-target", mediaType], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  xclip.stdin.end(content);
  await once(xclip, "exit");
}

function cornersOf(xpath) {
  const range = document.createRange();
  range.selectNodeContents(document.evaluate(xpath, document).iterateNext());
  const { left, right, top, bottom } = range.getBoundingClientRect();
  return [left + 1, right - 1, (top + bottom) / 2].map(Math.round);
}

/** Drags the mouse across one line of text. The window lies at the screen's corner. */
export async function sweep(window, xpath) {
  const [left, right, y] = await eventually(() => window.run(cornersOf, xpath));
  xdotool(
    "mousemove",
    left,
    y,
    "mousedown",
    1,
    "sleep",
    0.1,
    "mousemove",
    left + 20,
    y,
    "sleep",
    0.1,
    "mousemove",
    right,
    y,
    "sleep",
    0.1,
    "mouseup",
    1,
  );
}

/** Drags a file from another program's window. `whileHeld` runs before it is let go. */
export async function drop(path, directory, whileHeld) {
  const program = join(directory, "drag-source");
  const gtk = execFileSync("pkg-config", ["--cflags", "--libs", "gtk+-3.0"], { encoding: "utf8" }).trim().split(" ");
  execFileSync("cc", [join(import.meta.dirname, "drag-source.c"), "-o", program, ...gtk]);
  const source = spawn(program, [path], { stdio: "ignore", env: { ...process.env, NO_AT_BRIDGE: "1" } });
  await eventually(() => xdotool("search", "--onlyvisible", "--name", "^Drag source$"));
  xdotool(
    "mousemove",
    1360,
    60,
    "sleep",
    0.2,
    "mousedown",
    1,
    "sleep",
    0.1,
    "mousemove",
    1340,
    80,
    "sleep",
    0.1,
    "mousemove",
    1320,
    100,
  );
  let step = 0;
  try {
    await eventually(() => (xdotool("mousemove", 700 + (step++ % 20), 400), whileHeld()));
  } finally {
    xdotool("mouseup", 1);
  }
  return () => source.kill();
}

/** The colour of one point of the screen, from 0 for black to 255 for white. */
export function brightnessAt(x, y) {
  const dump = execFileSync("xwd", ["-root", "-silent"], { maxBuffer: 1 << 24 });
  const [header, bits, bytesPerLine, colours] = [0, 44, 48, 76].map((at) => dump.readUInt32BE(at));
  return dump[header + colours * 12 + y * bytesPerLine + (x * bits) / 8 + 1];
}
