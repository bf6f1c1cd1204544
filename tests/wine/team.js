// A team of one Windows device, under Wine, and one Linux device, in one folder. scripts/test-windows runs it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../conformance/people.js";

const [windows, linux] = process.argv.slice(2);
const path = scratch();
const onWindows = (place) => `Z:${place.replaceAll("/", "\\")}`;

function device(name, program, spell, home = spell(path(name))) {
  const env = { ...process.env, COTERIE_HOME: home, COTERIE_KEY_FILE: spell(path("key")) };
  const run = (args, input = "") => {
    const { stdout, stderr } = spawnSync(program[0], [...program.slice(1), "--json", ...args], { env, input });
    const result = JSON.parse(stdout);
    assert.ok(!result?.error, `${name}: ${args.join(" ")}: ${result?.error?.message} ${stderr}`);
    return result;
  };
  const add = (title, text, ...more) => run(["add", "document", "--title", title, ...more], text).id;
  return Object.assign((...args) => run(args), { add, place: (...names) => spell(path(...names)) });
}

function agree(...devices) {
  for (const each of [...devices, ...devices]) assert.deepEqual(each("sync").warnings, []);
  assert.equal(new Set(devices.map((each) => each("verify").digest)).size, 1);
}

const [win, lin] = [device("Win", ["wine", windows], onWindows), device("Lin", [linux], (place) => place)];
for (const folder of ["shared földer", "moved"]) mkdirSync(path(folder));
win("init", "--name", "Win");
lin("init", "--name", "Lin");
win("workspace", "create", "Team", "--folder", win.place("shared földer"));
lin("join", win("invite", "Lin", "--role", "admin").link, "--folder", lin.place("shared földer"));

const plan = win.add("Plan: 北 / CON?", "one\r\ntwo\r\n");
writeFileSync(path("notes é.txt"), "heron");
const file = win("file", "add", win.place("notes é.txt")).id;
agree(win, lin);
win("edit", plan, "--body", "from Windows");
lin("edit", plan, "--body", "from Linux");
agree(lin, win);
assert.deepEqual([win("conflicts").length, lin("search", "heron")[0].id], [1, file]);
win("export", "--out", win.place("out"), "--format", "markdown");
assert.ok(readdirSync(path("out")).some((name) => name.startsWith("Plan")));

win("workspace", "connect", "--folder", win.place("moved"));
agree(lin, win);
assert.equal(lin("workspace", "show").remote.place, path("moved"));
win("repair");
win("workspace", "rotate-key");
assert.equal(win("account", "replace", "--yes").workspaces[0].status, "done");
lin("sync");
win("workspace", "transfer", "Lin");
agree(lin, win);

win.add("Diary", "bittern", "--in", "private");
win("workspace", "leave");
assert.equal(win("-w", "personal", "search", "bittern").length, 1);
assert.equal(readdirSync(path("Win", "workspaces")).length, 1);

// With no COTERIE_HOME, data that is in the installer's folder is found and moved.
const users = join(process.env.WINEPREFIX, "drive_c/users");
const local = readdirSync(users)
  .map((user) => join(users, user, "AppData/Local"))
  .find(existsSync);
const [old, data] = [join(local, "Coterie"), join(local, "Coterie Data")];
for (const place of [old, data]) rmSync(place, { recursive: true, force: true });
cpSync(path("Win"), old, { recursive: true });
writeFileSync(join(old, "coterie-desktop.exe"), "program");
assert.equal(device("Installed", ["wine", windows], onWindows, "")("search", "bittern").length, 1);
assert.deepEqual([existsSync(join(data, "account.json")), existsSync(join(old, "account.json"))], [true, false]);
assert.equal(readFileSync(join(old, "coterie-desktop.exe"), "utf8"), "program");
console.log("The Windows and the Linux device agree.");
