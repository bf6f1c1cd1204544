// A team of devices on the last release and on this version, in one folder. scripts/test-mixed-release runs it.
//
// Each write carries a word of its own, with the people who may read it. After each step everyone syncs until their
// digests agree. Each must then find every word that is theirs to read, and no other. The story is told twice, with
// the releases swapped, so that each step is taken by both.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment } from "../../ui/tests/programs.js";
import { login, withServers } from "../../ui/tests/servers.js";
import { scratch } from "./people.js";

const programs = { old: process.argv[2], new: process.argv[3] };
assert.ok(programs.new, "Give the last release's command line, then this version's.");

function textUnder(path) {
  if (!statSync(path).isDirectory()) return readFileSync(path, "latin1");
  return readdirSync(path)
    .map((name) => textUnder(join(path, name)))
    .join("\n");
}

class Device {
  constructor(path, name, release, directory = name) {
    Object.assign(this, { path, name, release, label: directory });
    this.env = { ...cleanEnvironment(), COTERIE_HOME: path(directory), COTERIE_KEY_FILE: path("key") };
  }

  attempt(args, input = "") {
    const { stdout } = spawnSync(programs[this.release], ["--json", ...args], { env: this.env, input });
    return JSON.parse(stdout);
  }

  run(...args) {
    const result = this.attempt(args);
    assert.ok(!result.error, `${this.label} (${this.release}): ${args.join(" ")}: ${result.error?.message}`);
    return result;
  }

  add(kind, text, ...more) {
    const result = this.attempt(["add", kind, "--title", kind, ...more], text);
    assert.ok(result.id, `${this.label} (${this.release}): ${result.error?.message}`);
    return result.id;
  }

  /** All that can be got at in a workspace: its export with the files, its trash, and its histories. */
  readable(slug) {
    const [out, run] = [this.path("export"), (...args) => this.run("-w", slug, ...args)];
    rmSync(out, { recursive: true, force: true });
    if (this.attempt(["-w", slug, "export", "--out", join(out, "all.json")]).error) return { shown: "", past: "" };
    const trash = run("trash", "list").map(({ id }) => run("show", id));
    const edited = run("list", "--kind", "document").filter((item) => item.updated_at !== item.created_at);
    const past = edited.flatMap(({ id }) =>
      run("history", id).map(({ revision }) => run("history", id, "--revision", revision)),
    );
    return { shown: textUnder(out) + JSON.stringify(trash), past: JSON.stringify(past) };
  }
}

class Team {
  /** For each word: who must find it, who must have it in their personal workspace, and who may. */
  words = new Map();
  devices = [];
  gone = [];

  constructor() {
    this.path = scratch();
    mkdirSync(this.path("shared"));
  }

  bringIn(name, release, role = "member") {
    const [device, [owner]] = [new Device(this.path, name, release), this.devices];
    device.run("init", "--name", name);
    if (owner) device.run("join", owner.run("invite", name, "--role", role).link);
    else device.run("workspace", "create", "Team", "--folder", this.path("shared"));
    this.devices.push(device);
    return device;
  }

  /** With no readers named, it is for every member. */
  word(...readers) {
    const word = `word${this.words.size}x${Math.random().toString(36).slice(2, 8)}`;
    this.share(word, ...readers);
    return word;
  }

  share(word, ...readers) {
    this.words.set(word, { readers: readers.length > 0 ? readers.map(({ name }) => name) : null });
  }

  /** No one is to find it in the workspace, and only this person in their personal one. */
  saved(word, keeper) {
    this.words.set(word, { readers: [], keeper: keeper?.name });
  }

  depart(device) {
    this.devices = this.devices.filter((other) => other !== device);
    this.gone.push(device);
  }

  settle() {
    const moves = () => this.devices.map((it) => it.run("sync")).some((it) => it.bytes_up > 0 || it.received > 0);
    for (let round = 0; moves(); round++) assert.ok(round < 8, "Sync does not settle.");
    for (const device of this.gone) device.attempt(["-w", "team", "sync"]);
  }

  check(step) {
    this.settle();
    const digests = new Map();
    for (const device of [...this.devices, ...this.gone]) {
      const [who, isMember] = [`${step}: ${device.label} (${device.release})`, this.devices.includes(device)];
      const [{ shown, past }, personal] = [device.readable("team"), device.readable("personal").shown];
      const mine = [];
      for (const [word, { readers, keeper, author }] of this.words) {
        if (isMember && (readers?.includes(device.name) ?? true)) {
          assert.ok(shown.includes(word), `${who} has lost ${word}`);
          mine.push(word);
        } else if (keeper === device.name) assert.ok(personal.includes(word), `${who} has not kept ${word}`);
        else
          assert.ok(
            !(shown + past + (author === device.name ? "" : personal)).includes(word),
            `${who} can read ${word}`,
          );
      }
      if (!isMember) continue;
      const { ok, digest, problems } = device.run("verify");
      assert.ok(ok, `${who}: ${problems}`);
      assert.equal(digest, digests.get(String(mine)) ?? digest, `${who} differs from a device that reads the same`);
      digests.set(String(mine), digest);
      assert.deepEqual(device.run("sync").warnings, [], who);
    }
    assert.doesNotMatch(textUnder(this.path("shared")), /word\d+x/, "The folder holds readable text.");
    console.log(`  ${step}: ${this.words.size} words, ${this.devices.length} devices, ${digests.size} digests`);
    return digests.size;
  }
}

function story(first, second) {
  console.log(`The owner is on the ${first} release`);
  const team = new Team();
  const [ada, ben] = [team.bringIn("Ada", first), team.bringIn("Ben", second, "admin")];
  const [cy, di, ed] = [team.bringIn("Cy", first), team.bringIn("Di", second), team.bringIn("Ed", second)];
  team.settle();

  const chat = ada.add("conversation", team.word());
  const plans = team.devices.map((device) => device.add("document", "first\n\nlast\n"));
  for (const device of team.devices) {
    device.add("table", `name\n${team.word()}\n`);
    writeFileSync(team.path("upload.bin"), `\0${team.word()}`);
    device.run("file", "add", team.path("upload.bin"));
  }
  assert.equal(team.check("writes and files"), 1);

  for (const device of [ada, ben, cy, di]) {
    device.run("edit", plans[0], "--body", `${team.word()}\n\nlast\n`);
    device.run("say", chat, team.word());
    device.run("comment", plans[2], team.word());
  }
  cy.run("edit", plans[1], "--body", `${team.word()}\n\nlast\n`);
  di.run("edit", plans[1], "--body", `first\n\n${team.word()}\n`);
  assert.equal(team.check("conflicts and merges"), 1);
  assert.equal(ed.run("conflicts").length, 3);

  const [erased, trashed] = [team.word(), team.word()];
  ben.run("rm", ben.add("document", erased));
  team.settle();
  ada.run("trash", "empty", "--yes");
  team.saved(erased);
  cy.run("rm", cy.add("document", trashed));
  di.run("rm", plans[3]);
  cy.run("edit", plans[3], "--body", team.word());
  assert.equal(team.check("the trash"), 1);

  const hidden = [];
  for (const admin of [ada, ben]) {
    const [folder, word] = [admin.add("folder", ""), team.word(ada, ben)];
    admin.run("restrict", folder);
    admin.add("document", word, "--in", folder);
    hidden.push({ owner: admin, id: folder, word, readers: [ada, ben] });
  }
  for (const member of [cy, di]) {
    const word = team.word(member);
    hidden.push({ owner: member, id: member.add("document", word, "--in", "private"), word, readers: [member] });
  }
  team.check("restricted and private items");

  const grant = (it, to, by = it.owner) => {
    by.run("grant", it.id, "--to", to.name, "--permission", "write");
    it.readers.push(to);
    team.share(it.word, ...it.readers);
  };
  grant(hidden[0], di, ben);
  grant(hidden[1], cy, ada);
  grant(hidden[2], di);
  grant(hidden[3], cy);
  team.settle();
  const added = team.word(...hidden[0].readers);
  di.add("document", added, "--in", hidden[0].id);
  team.check("grants from both sides");

  ada.run("revoke", hidden[1].id, "--from", "Cy");
  hidden[1].readers.pop();
  team.share(hidden[1].word, ...hidden[1].readers);
  team.settle();
  hidden.push({ ...hidden[1], word: team.word(ada, ben) });
  ben.add("document", hidden[4].word, "--in", hidden[1].id);
  team.check("a revocation");

  // The last release drops a private area when its owner goes, so only this version is held to keeping one.
  const goes = (device, way) => {
    const [unsent, secret] = [team.word(), team.word(device)];
    if (device.release === "new") device.add("document", secret, "--in", "private");
    team.settle();
    device.add("document", unsent);
    way(unsent);
    team.saved(secret, device.release === "new" ? device : undefined);
    team.depart(device);
    team.settle();
    for (const stayer of team.devices) stayer.add("document", team.word());
  };
  goes(ed, (unsent) => {
    ada.run("member", "remove", "Ed");
    team.saved(unsent, ed);
  });
  team.check("a removal");

  const flo = team.bringIn("Flo", first);
  goes(flo, (unsent) => {
    flo.run("workspace", "leave");
    // No one else is known to have it yet, so she may be left a copy.
    team.words.get(unsent).author = flo.name;
  });
  team.check("a newcomer who leaves");

  for (const device of team.devices.filter(({ release }) => release === "old")) {
    device.add("document", team.word());
    device.release = "new";
  }
  team.bringIn("Gus", "old");
  team.check("old data directories, with unsent work, opened by this version");

  // With the same rights everywhere, all the digests are one.
  for (const it of hidden.slice(0, 4)) {
    const word = (each) => each.id === it.id && team.share(each.word);
    if (it.owner === cy || it.owner === di) it.owner.run("edit", it.id, "--in", "");
    else it.owner.run("access", it.id, "open");
    hidden.forEach(word);
  }
  team.share(added);
  assert.equal(team.check("everything opened"), 1);
}

function theft() {
  console.log("Accounts are replaced in a team whose other devices are on the last release");
  const team = new Team();
  const [ada, ben] = [team.bringIn("Ada", "new"), team.bringIn("Ben", "old", "admin")];
  const [cy] = [team.bringIn("Cy", "new"), team.bringIn("Di", "old")];
  for (const device of [ada, cy]) device.add("document", team.word(device), "--in", "private");
  team.check("before");
  const thieves = [ada, cy].map(({ name }) => {
    cpSync(team.path(name), team.path(`${name}-stolen`), { recursive: true });
    return new Device(team.path, name, "new", `${name}-stolen`);
  });

  for (const device of [ada, cy]) device.add("document", team.word());
  ada.run("account", "replace", "--yes");
  const [{ safety_code }] = cy.run("account", "replace", "--yes").workspaces;
  ben.run("sync");
  ben.run("request", "approve", ben.run("request", "list")[0].id, "--safety-code", safety_code);
  team.check("an owner by herself, and a member whom the last release approves");
  const members = (device) => device.run("member", "list").map(({ name, role }) => `${name} ${role}`);
  assert.deepEqual(members(ben).sort(), ["Ada owner", "Ben admin", "Cy member", "Di member"]);

  for (const device of team.devices) device.add("document", team.word());
  team.check("writing on");
  for (const thief of thieves) assert.equal(thief.attempt(["sync"]).error.code, "account_replaced");
}

const signIn = (device, ...args) =>
  assert.equal(device.attempt([...args, "--user", login.user, "--secret-stdin"], login.secret).error, undefined);

function moveTo(kind, { url }) {
  console.log(`A workspace moves to ${kind}, which the last release does not know`);
  const team = new Team();
  const [ada, ben] = [team.bringIn("Ada", "new"), team.bringIn("Ben", "old")];
  ben.add("document", team.word(ben), "--in", "private");
  team.check("before");
  signIn(ada, "workspace", "connect", `--${kind}`, `${url}/bucket/team`);
  ada.add("document", team.word());

  const cy = new Device(team.path, "Cy", "old");
  cy.run("init", "--name", "Cy");
  assert.match(cy.attempt(["join", ada.run("invite", "Cy").link]).error.message, /newer/);

  const stranded = team.word();
  ben.add("document", stranded);
  for (const { error, warnings } of [ben.attempt(["sync"]), ben.attempt(["sync"])])
    assert.ok(error ?? warnings.length > 0, "The last release goes on as if nothing had moved.");
  assert.ok(ben.readable("team").shown.includes(stranded));

  ben.release = "new";
  ben.attempt(["sync"]);
  signIn(ben, "storage", "login", new URL(url).host);
  team.check("after the upgrade");
}

function backUpBeside({ url }) {
  console.log("The last release backs up a personal workspace that has a server's login");
  const { path } = new Team();
  const [ada, laptop, later] = ["new", "old", "new"].map((release, at) => new Device(path, "Ada", release, `Ada${at}`));
  ada.run("init", "--name", "Ada");
  for (const device of [laptop, later]) device.attempt(["restore"], ada.run("recovery-phrase").phrase);
  ada.run("workspace", "connect", "--folder", path("shared"));
  signIn(ada, "workspace", "create", "Team", "--webdav", `${url}/bucket/team`);
  ada.run("-w", "personal", "sync");
  laptop.run("workspace", "connect", "--folder", path("shared"));
  assert.deepEqual(laptop.run("mcp-server", "list"), []);
  laptop.run("backup", "create", path("backup"));
  later.run("backup", "restore", path("backup"));
  assert.deepEqual([ada.run("storage", "list").length, later.run("storage", "list").length], [1, 0]);
}

await withServers({ skip: (why) => console.log(`Skipped: ${why}`) }, async (serve) => {
  for (const kind of ["webdav", "s3"]) moveTo(kind, await serve(kind));
  backUpBeside(await serve("webdav"));
});
theft();
story("old", "new");
story("new", "old");
console.log("The releases agree, and no word was lost or leaked.");
