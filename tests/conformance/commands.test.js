// The command line's own part: arguments, exit statuses, and text for a terminal.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { converge, scratch, team } from "./people.js";

test("failures have their exit status and their JSON shape", async () => {
  const [ada] = await team(scratch());
  assert.equal((await ada.refusal("show", "0123456789")).code, "not_found");
  for (const args of [["frobnicate"], ["invite"], ["trash", "empty"], ["workspace", "create", "X"]]) {
    const { status, out } = await ada.run("--json", ...args);
    assert.deepEqual([status, JSON.parse(out).error.code], [2, "invalid"], args.join(" "));
  }
  assert.deepEqual(await ada("list", "-w", "personal"), []);
});

test("other people's text does not steer the terminal", async () => {
  const [ada] = await team(scratch());
  const { id } = await ada("add", "document", "--title", "a\u001b[2Jb", { input: "c\u001b]0;d\u0007\u009b" });
  for (const args of [["list"], ["show", id], ["search", "c"], ["history", id], ["--json", "show", id]]) {
    const { out } = await ada.run(...args);
    assert.ok(out && !["\u001b", "\u0007", "\u009b"].some((control) => out.includes(control)), out);
  }
});

test("grants, resources and automation work by their flags, and print for people", async () => {
  const path = scratch();
  const [ada, ben] = await team(path, "Ben");
  const say = async (someone, ...args) => {
    const { status, out, err } = await someone.run(...args);
    assert.equal(status, 0, `${args.join(" ")}: ${err}`);
    return out.trim();
  };
  const folder = await say(ada, "add", "folder", "--title", "Vault");
  const table = await say(ada, "add", "table", "--title", "Stock", "--in", folder, { input: "part;count\nbolts;4" });
  await say(ada, "restrict", folder);
  await say(ada, "group", "create", "Crew");
  await say(ada, "group", "add", "Crew", "Ben");
  await say(ada, "grant", folder, "--to", "Crew", "--permission", "write", "--expires-in", "7d");
  await converge([ada, ben]);
  assert.match(await say(ben, "access", table), /Vault +Crew +write/);
  await say(ben, "table", "column", table, "--name", "sold", "--type", "checkbox");
  await say(ben, "table", "row", table, "part=nuts", "count=5", "sold=true");
  assert.match(await say(ben, "table", "query", "SELECT sum(count), sum(sold) FROM stock"), /9 +1$/);
  assert.match(await say(ben, "table", "show", table), /nuts +5 +yes/);

  writeFileSync(path("in.txt"), "wren");
  const file = await say(ben, "file", "add", path("in.txt"), "--in", "private");
  await say(ben, "file", "save", file, "--out", path("out.txt"));
  assert.equal(readFileSync(path("out.txt"), "utf8"), "wren");
  await say(ben, "grant", file, "--to", "Ada");
  await say(
    ben,
    "reminder",
    "save",
    "--title",
    "Order",
    "--at",
    "2040-01-02 09:00",
    "--zone",
    "UTC",
    "--repeat",
    "weekly",
    "--assignee",
    "Ada",
  );
  const talk = await say(ben, "discuss", "Lunch");
  await say(ben, "react", talk, await say(ben, "say", talk, "Soup?"), "🍜");
  await say(ben, "comment", talk, "Noon");
  const routine = await say(
    ben,
    "routine",
    "save",
    "--title",
    "Digest",
    "--body",
    "-",
    "--at",
    "2040-01-01",
    "--enabled",
    "true",
    { input: "Step" },
  );
  await say(ben, "agent", "save", "--title", "Watcher", "--every", "2", "--threshold", "70");
  await say(ben, "memory", "save", "Ben likes soup", "--entity", "Ben");
  for (const someone of [ben, ada]) await someone("sync");
  await say(ada, "agree", routine, (await say(ada, "routine", "show", routine)).match(/Digest: (\w+)/)[1]);
  const shown = [
    [["list"], /Shared\/Ben\/in.txt/],
    [["reminder", "list"], /Order +2040-01-02 09:00 +weekly +Ada/],
    [["show", talk], /Soup\?\n🍜 Ben/],
    [["comment", talk], /Ben +Noon/],
    [["routine", "list"], /Digest .* Ben +yes +yes/],
    [["agent", "list"], /Watcher +alert +2$/],
    [["memory", "recall", "soup"], /fact +Ben likes soup/],
    [["manual"], /^\.TH coterie/m],
    [["completions", "bash"], /rotate-key/],
  ];
  for (const [args, expected] of shown) assert.match(await say(ada, ...args), expected);
  await say(ada, "revoke", folder, "--from", "Crew");
  await ben("sync");
  assert.equal((await ben.refusal("show", table)).code, "not_found");
});
