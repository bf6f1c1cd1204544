import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Member, on } from "./member.mjs";
import { addresses, driveRemote, folderRemote } from "./remotes.mjs";
import { scan } from "./scan.mjs";
import { keys } from "./webdriver.mjs";

const passphrase = "seven quiet lanterns";
const workspace = "Heronry survey";
const title = "Marsh itinerary";
const line = "We leave the boathouse";
const privateTitle = "Birthday surprises";
const privateLine = "A telescope for grandmother";
const secrets = [
  "Philippa",
  "Barnaby",
  "Heronry",
  "heronry",
  "itinerary",
  "boathouse",
  "daybreak",
  "nightfall",
  "Birthday",
  "telescope",
  passphrase,
  ...addresses,
];

const text = on.field("Text");

async function createAccount(member) {
  await member.fill({ "Your name": member.name, Passphrase: passphrase, "Repeat passphrase": passphrase });
  await member.press("Get started");
  await member.sees(on.switcher, /Personal.*Only you/);
}

async function write(member, title, body) {
  await member.press("Library");
  await member.press("New");
  await member.window.click(on.role("menuitem", "New note"));
  await member.sees(on.field("Title"), ["Untitled"]);
  await member.fill({ Title: keys.end + keys.backspace.repeat("Untitled".length) + title, Text: body });
  await member.sees(on.role("option", title), new RegExp(body));
}

async function append(member, words) {
  await member.press("Library");
  await member.window.click(on.role("option", title));
  await member.window.click(text);
  await member.window.type(text, keys.end + words);
  await member.sees(on.role("option", title), new RegExp(line + words));
}

async function journey(context, startRemote) {
  const root = mkdtempSync(join(tmpdir(), "coterie-window-"));
  const remote = await startRemote(root);
  const members = [];
  context.after(async () => {
    await Promise.allSettled(members.map((member) => member.leave()));
    await remote.stop();
    rmSync(root, { recursive: true, maxRetries: 5 });
  });
  async function arrive(name, env) {
    const member = await Member.arrive(name, join(root, `member-${members.length}`), env);
    members.push(member);
    await createAccount(member);
    return member;
  }
  async function deliver(from, to) {
    await from.syncNow();
    await from.sees(on.syncLine, ["Synced"]);
    remote.carry();
    await to.syncNow();
  }

  const philippa = await arrive("Philippa", remote.ownerEnv);
  await write(philippa, privateTitle, privateLine);
  await philippa.chooseInSwitcher("New shared workspace");
  await philippa.fill({ Name: workspace });
  await remote.choose(philippa);
  await philippa.press("Create workspace");
  await philippa.sees(on.switcher, new RegExp(workspace));
  await write(philippa, title, line);
  await philippa.press("Share");
  await philippa.fill({ Name: "Barnaby" });
  await remote.address(philippa);
  await philippa.press("Invite");
  const [link] = await philippa.sees(on.field("Link"), /^coterie:/);
  await philippa.press("Close");

  const barnaby = await arrive("Barnaby", remote.env);
  await remote.prepareToJoin(barnaby);
  await barnaby.chooseInSwitcher("Join with a link");
  await barnaby.fill({ "Invitation link": link });
  await remote.locate(barnaby);
  await barnaby.press("Join workspace");
  await barnaby.sees(on.switcher, new RegExp(workspace));
  await barnaby.press("Library");
  await barnaby.sees(on.titles, [title]);

  remote.part();
  await append(philippa, " at daybreak");
  await append(barnaby, " at nightfall");
  remote.reunite();
  await deliver(philippa, barnaby);
  await deliver(barnaby, philippa);

  // Whoever's change was sealed second has the copy, and the background sync may get there before the test.
  const titles = await philippa.sees(on.titles, /copy\]/);
  assert.match(titles.toSorted().join(), /^Marsh itinerary,\[(Philippa|Barnaby)'s copy\] Marsh itinerary$/);
  await barnaby.sees(on.titles, titles);

  await philippa.press("Review");
  const bothLines = `${on.field("Original text")} | ${on.field("Text of the copy")}`;
  await philippa.sees(bothLines, [`${line} at daybreak`, `${line} at nightfall`]);
  const kept = await philippa.window.read(on.field("Text of the copy"));
  await philippa.press(titles.join().includes("Philippa") ? "Keep mine" : "Keep Barnaby’s");
  await philippa.sees(on.titles, [title]);
  await deliver(philippa, barnaby);
  await barnaby.sees(on.titles, [title]);
  await barnaby.sees(text, kept);

  for (const [place, item, body] of [
    ["Personal", privateTitle, [privateLine]],
    [workspace, title, kept],
  ]) {
    await philippa.chooseInSwitcher(place);
    await philippa.sees(on.titles, [item]);
    await philippa.sees(text, body);
  }

  assert.deepEqual(scan(root, secrets).leaks, [], "while the windows are open");
  await Promise.all(members.map((member) => member.leave()));
  const { files, leaks } = scan(root, secrets);
  assert.ok(files.some((file) => file.includes("member-1/data/")));
  assert.deepEqual(leaks, [], "after the windows have closed");
}

test("two members collide and settle it through a folder, leaving nothing readable", (context) =>
  journey(context, folderRemote));

test("two members collide and settle it through Google Drive, leaving nothing readable", (context) =>
  journey(context, driveRemote));

test("the scan finds text in UTF-8 and in UTF-16", (context) => {
  const root = mkdtempSync(join(tmpdir(), "coterie-scan-"));
  context.after(() => rmSync(root, { recursive: true }));
  writeFileSync(join(root, "narrow"), "..boathouse..");
  writeFileSync(join(root, "wide"), "..telescope..", "utf16le");
  assert.equal(scan(root, secrets).leaks.length, 2);
});
