// The desktop around the window: a real keyring, notification daemon and file dialog.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { chooseFile, focusWindow, press } from "./hands.mjs";
import { Member, on } from "./member.mjs";
import { withChat } from "./prepared-chat.mjs";
import { eventually, keys } from "./webdriver.mjs";

test("the keyring unlocks the account, with a draft in it, and without the keyring it stays locked", async (context) => {
  const directory = mkdtempSync(join(tmpdir(), "coterie-window-"));
  const services = "printf login | gnome-keyring-daemon --unlock --components=secrets";
  let member;
  context.after(async () => {
    await member?.leave();
    rmSync(directory, { recursive: true, maxRetries: 5 });
  });
  async function start() {
    await member?.leave();
    member = await Member.arrive("Ada", directory, { COTERIE_NO_KEYRING: "" }, { services });
  }

  await start();
  await member.sees("//main", /instead of the system keyring/);
  await member.fill({ "Your name": `Ada${keys.enter}` });
  await member.fill({ Message: "kingfisher" });
  await focusWindow();
  press("ctrl+shift+l");
  await member.press("Unlock");
  await member.sees(on.composer, ["kingfisher"]);
  await start();
  await member.sees(on.composer, ["kingfisher"]);

  await member.leave();
  const keyrings = join(directory, "xdg_data_home/keyrings");
  assert.ok(readdirSync(keyrings).includes("login.keyring"));
  rmSync(keyrings, { recursive: true });
  await start();
  await member.press("Unlock");
  await member.sees("//main", /keyring did not give Coterie its key.*Use your recovery phrase/);
});

test("a reminder reaches the notification daemon without its title, and a file comes and goes through the dialogs", () => {
  // The bus starts dunst when the first notification is sent.
  const services = 'printf %s "$DBUS_SESSION_BUS_ADDRESS" >"$TMPDIR/bus"';
  const due = { title: "Ring the herons", schedule: { start: "2020-01-01T09:00" } };
  async function visit(member, _, directory) {
    const path = join(directory, "tides.txt");
    writeFileSync(path, "High water at noon");
    await member.window.run(
      (args) => window.__TAURI_INTERNALS__.invoke("call", { command: "reminder.save", workspace: null, args }),
      due,
    );
    async function choose(dialog, chosen) {
      await member.press("Browse…");
      await chooseFile(dialog, chosen);
    }

    await member.press("Library");
    await member.press("New");
    await member.window.click(on.role("menuitem", "Add a file"));
    await choose("Open", path);
    await member.sees(on.field("File"), [path]);
    await member.press("Add");
    await member.sees("//main", /High water at noon/);
    const copy = join(directory, "copy.txt");
    await member.press("Save a copy…");
    await choose("Save", copy);
    await member.sees(on.field("Save as"), [copy]);
    await member.press("Save");
    await eventually(() => assert.equal(readFileSync(copy, "utf8"), "High water at noon"));

    await member.sees("//*[@aria-label='Notifications']", /Reminder: Ring the herons/);
    const env = { ...process.env, DBUS_SESSION_BUS_ADDRESS: readFileSync(join(directory, "tmpdir/bus"), "utf8") };
    const told = () => execSync("dunstctl close-all && dunstctl history", { env, encoding: "utf8" });
    await eventually(() => assert.match(told(), /A reminder is due/));
    assert.doesNotMatch(told(), /herons/);
  }
  return withChat("Birds", ["Which?", "Grey herons"], visit, { services });
});
