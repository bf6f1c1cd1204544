// Prints, as JSON, how the real window does on the export at the path that is given. Times are in milliseconds.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { binary, cleanEnvironment } from "../../ui/tests/programs.js";
import { summary, timeFrames } from "./frames.mjs";
import { Member, on } from "./member.mjs";

const [exported, directory] = [process.argv[2], mkdtempSync(join(tmpdir(), "coterie-window-"))];
const env = { COTERIE_HOME: join(directory, "data"), COTERIE_KEY_FILE: join(directory, "key") };
const coterie = (...args) => execFileSync(binary("coterie"), args, { env: { ...cleanEnvironment(), ...env } });

async function whenShown(selector) {
  while (!document.querySelector(selector)) await new Promise((next) => setTimeout(next, 5));
}

/** From asking the driver to start the program until it shows this. */
async function timeStart(program, selector) {
  const member = await Member.arrive("Ada", directory, env, { program });
  await member.window.run(whenShown, selector);
  const took = performance.now() - member.window.askedAt;
  await member.leave();
  return took;
}

/** Hundredths of a second of CPU, used so far by the app and its webview's processes. */
function ticks() {
  const used = (id) => {
    try {
      if (!readFileSync(`/proc/${id}/environ`, "utf8").includes(directory)) return 0;
      const fields = readFileSync(`/proc/${id}/stat`, "utf8").split(") ")[1].split(" ");
      return Number(fields[11]) + Number(fields[12]);
    } catch {
      return 0;
    }
  };
  return readdirSync("/proc").reduce((total, id) => total + used(id), 0);
}

function startImport(path) {
  window.__TAURI_INTERNALS__.invoke("call", { command: "import", workspace: null, args: { path } });
}

/** The time from each key to the next frame. */
function watchKeys() {
  window.delays = [];
  addEventListener(
    "keydown",
    () => {
      const pressed = performance.now();
      requestAnimationFrame(() => window.delays.push(performance.now() - pressed));
    },
    true,
  );
}

const sidebar = "nav div:has(> [role=listbox])";

try {
  mkdirSync(join(directory, "shared"));
  coterie("init", "--name", "Ada");
  coterie("workspace", "create", "Team", "--folder", join(directory, "shared"));
  coterie("import", exported);
  coterie("sync");
  const starts = [[], [], []];
  for (let run = 0; run < 9; run++) {
    starts[0].push(await timeStart("coterie-desktop", "[data-composer]"));
    starts[2].push(await timeStart("coterie-desktop", "[role=option]"));
    starts[1].push(await timeStart("examples/empty-window", "body"));
  }
  const [start, emptyStart, startWithChats] = starts.map((times) => summary(times).median);

  const member = await Member.arrive("Ada", directory, env);
  await member.sees(on.titles, /./);
  await sleep(10_000);
  const before = ticks();
  await sleep(30_000);
  const idlePercent = (ticks() - before) / 30;
  const chats = summary(await member.window.run(timeFrames, sidebar, 8000, 40));
  await member.leave();

  coterie("workspace", "switch", "personal");
  coterie("add", "document", "--title", "Notes");
  const typist = await Member.arrive("Ada", directory, env);
  await typist.press("Library");
  await typist.window.click(on.role("option", "Notes"));
  await typist.window.run(watchKeys);
  await typist.window.run(startImport, exported);
  for (let word = 0; word < 20; word++) await sleep(100, await typist.fill({ Text: "heron " }));
  const typing = summary(await typist.window.run(() => window.delays));
  const scrolling = summary(await typist.window.run(timeFrames, sidebar, 3000, 40));
  await typist.leave();
  console.log(
    JSON.stringify(
      { start, startWithChats, emptyStart, idlePercent, chats, duringImport: { typing, scrolling } },
      null,
      2,
    ),
  );
} finally {
  rmSync(directory, { recursive: true, maxRetries: 5 });
}
