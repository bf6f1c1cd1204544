// The real binary: killed, starved of disk, and run many times at once.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { binary } from "../../ui/tests/programs.js";
import { converge, finished, person, scratch, serve, team, until } from "./people.js";

test("a process killed at any point opens whole, and loses nothing that it confirmed", async (t) => {
  const path = scratch();
  const [ada, ben] = await team(path, "Ben");
  const [confirmed, longest, kills] = [[], {}, Number(process.env.COTERIE_KILLS ?? 40)];
  let [seed, killed] = [1, 0];
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let round = 0; killed < kills; round++) {
    const work = ["add", "sync", "import", "rotate", "switch"][round % 5];
    const titles = work === "import" ? [0, 1, 2, 3, 4].map((n) => `${round}-${n}`) : [`${round}`];
    writeFileSync(path("prompts.csv"), `act,prompt\n${titles.map((title) => `${title},text`).join("\n")}`);
    const args = {
      add: ["add", "document", "--title", titles[0]],
      sync: ["sync"],
      import: ["import", path("prompts.csv")],
      rotate: ["workspace", "rotate-key"],
      switch: ["workspace", "switch", round % 2 ? "personal" : "team"],
    }[work];
    if (work === "sync") {
      await ben("add", "document", "--title", titles[0]);
      await ben("sync");
    }
    const [start, child] = [performance.now(), ada.start("-w", "team", ...args)];
    // The first run of each kind is timed, so that the kills fall all through it.
    const timer = longest[work] && setTimeout(() => child.kill("SIGKILL"), random() * 1.2 * longest[work]);
    const { status, err } = await finished(child, "text");
    clearTimeout(timer);
    assert.ok(status === 0 || status === null, `${work} in round ${round}: ${err}`);
    if (status === null) killed++;
    else longest[work] = performance.now() - start;
    if (work === "sync" || (status === 0 && ["add", "import"].includes(work))) confirmed.push(...titles);
    if (round % 20 === 0) await ada("-w", "team", "verify");
  }
  await ada("workspace", "switch", "team");
  const cy = await person(path, "Cy");
  await cy("join", (await ada("invite", "Cy")).link);
  await converge([ada, ben, cy]);
  const present = await cy.titles();
  assert.deepEqual(
    [confirmed.filter((title) => !present.includes(title)), new Set(present).size],
    [[], present.length],
  );
  t.diagnostic(`${killed} kills, ${confirmed.length} confirmed writes`);
});

test("replacing the account goes on after a kill at any point, and loses nothing", async (t) => {
  const path = scratch();
  const [ada, ben] = await team(path, "Ben");
  mkdirSync(path("own"));
  await ada("-w", "personal", "workspace", "connect", "--folder", path("own"));
  await ada("add", "document", "--title", "private", "--in", "private");
  const [rounds, written] = [Math.ceil(Number(process.env.COTERIE_KILLS ?? 40) / 4), []];
  let [longest, killed] = [0, 0];
  for (let round = 0; round <= rounds; round++) {
    written.push(`${round}`);
    for (const slug of ["team", "personal"]) await ada("-w", slug, "add", "document", "--title", `${round}`);
    const [start, child] = [performance.now(), ada.start("account", "replace", "--yes")];
    const timer = longest && setTimeout(() => child.kill("SIGKILL"), (longest * round) / (rounds + 1));
    const { status, err } = await finished(child);
    clearTimeout(timer);
    assert.ok(status === 0 || status === null, `round ${round}: ${err}`);
    longest ||= performance.now() - start;
    if (status === 0) continue;
    killed++;
    const { workspaces } = await ada("account", "replace", "--yes");
    assert.deepEqual(
      workspaces.map(({ status }) => status),
      ["done"],
      `round ${round}`,
    );
  }
  await ben("sync");
  const titles = async (who, slug) =>
    (await who("-w", slug, "list", "--kind", "document")).map((it) => it.title).sort();
  written.sort();
  assert.deepEqual([await titles(ben, "team"), await titles(ada, "personal")], [written, written]);
  assert.deepEqual(await titles(ada, "team"), [...written, "private"]);
  assert.deepEqual(
    (await ben("member", "list")).map(({ name, role }) => `${name} ${role}`),
    ["Ada owner", "Ben member"],
  );
  assert.ok(killed > 0);
  t.diagnostic(`${killed} kills`);
});

test("twenty processes on one folder, and ten beside a running app on one data directory, all land", async (t) => {
  const people = await team(scratch(), ...Array.from({ length: 19 }, (_, n) => `P${n}`));
  await serve(t, people[0]);
  const write = (someone, title) => someone("add", "document", "--title", title).then(() => someone("sync"));
  await Promise.all([...people, ...Array(10).fill(people[0])].map((someone, n) => write(someone, `${n}`)));
  await converge(people);
  assert.equal((await people[7].titles()).length, 30);
});

const canMount = spawnSync("unshare", ["-rm", "true"]).status === 0;

test(
  "on a full disk a write is refused, and the database stays whole",
  { skip: !canMount && "no user namespaces" },
  async () => {
    const path = scratch();
    const { env } = await person(path, "Ada");
    mkdirSync(path("disk"));
    const script = `
    mount -t tmpfs -o size=4m none "$COTERIE_HOME"
    c() { "$0" --json "$@"; }
    c init --name Ada >/dev/null
    echo kept | c add document --title Before >/dev/null
    head -c 3000000 /dev/zero >"$COTERIE_HOME/filler"
    head -c 3000000 /dev/urandom | base64 | c add document --title Large
    cat /dev/zero >>"$COTERIE_HOME/filler"
    echo small | c add document --title Small
    rm "$COTERIE_HOME/filler"
    echo kept | c add document --title After >/dev/null
    c verify; c list`;
    const { out } = await finished(
      spawn("unshare", ["-rm", "sh", "-c", script, binary("coterie")], { env: { ...env, COTERIE_HOME: path("disk") } }),
    );
    const [large, small, verified, items] = out
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    for (const refused of [large, small]) assert.match(refused.error.message, /disk is full/);
    assert.deepEqual([verified.ok, items.map((item) => item.title)], [true, ["After", "Before"]]);
  },
);

for (const [lacking, fill] of [
  ["blocks", `cat /dev/zero >"$COTERIE_HOME/filler"`],
  ["files", `mkdir "$COTERIE_HOME/filler"; n=0; while touch "$COTERIE_HOME/filler/$n"; do n=$((n + 1)); done`],
]) {
  test(
    `on a disk with no free ${lacking}, reading works, and writing does again once there is room`,
    { skip: !canMount && "no user namespaces" },
    async (t) => {
      const path = scratch();
      mkdirSync(path("disk"));
      mkdirSync(path("shared"));
      // The disk exists for as long as this shell does, and is reached through it.
      const script = `mount -t tmpfs -o size=8m,nr_inodes=200 none "$0" && echo mounted && read line`;
      const shell = spawn("unshare", ["-rm", "sh", "-c", script, path("disk")]);
      t.after(() => shell.kill());
      await once(shell.stdout, "data");
      const inside = ["nsenter", "--preserve-credentials", "--user", "--mount", "--target", String(shell.pid)];
      const ada = await person(path, "Ada", { COTERIE_HOME: path("disk", "a home?") }, inside);
      const onDisk = (command) => spawnSync(inside[0], [...inside.slice(1), "sh", "-c", command], { env: ada.env });
      const found = async (...words) => (await ada("search", ...words)).map((hit) => hit.title).sort();

      await ada("add", "document", "--title", "Never indexed", { input: "heron" });
      await ada("workspace", "create", "Team", "--folder", path("shared"));
      await ada("add", "document", "--title", "Indexed", { input: "heron" });
      const { id } = await ada("add", "document", "--title", "Edited", { input: "otter" });
      await ada("sync");
      // A killed process leaves its last writes in the write-ahead log.
      const killed = await serve(t, ada);
      await killed("PATCH", `/items/${id}?workspace=team`, { body: "heron at last" });
      await killed.stop("SIGKILL");
      // SQLite would otherwise take the room that it needs from the index that the process left.
      if (lacking === "blocks") onDisk(`find "$COTERIE_HOME" -name '*-shm' -exec truncate --size 0 {} +`);
      else for (const slug of ["personal", "team"]) await ada("-w", slug, "list");
      onDisk(fill);

      assert.deepEqual(await ada.titles(), ["Edited", "Indexed"]);
      assert.equal((await ada("show", id)).body, "heron at last");
      assert.deepEqual(await found("heron", "--all-workspaces"), ["Edited", "Indexed", "Never indexed"]);
      for (const query of ["herons", "eron"]) assert.deepEqual(await found(query), ["Edited", "Indexed"]);
      assert.deepEqual(await found("otter"), []);
      await ada("export", "--out", path("out.json"));
      assert.match(readFileSync(path("out.json"), "utf8"), /heron at last/);
      await ada("status");
      assert.match((await ada.refusal("add", "document", "--title", "Refused")).message, /disk is full/);

      const api = await serve(t, ada);
      const add = () => api("POST", "/items?workspace=team", { kind: "document", title: "After" });
      assert.equal((await api("GET", "/items?workspace=team")).body.length, 2);
      assert.match((await add()).body.error.message, /disk is full/);
      onDisk(`rm -r "$COTERIE_HOME/filler"`);
      await until("the running server writes again", async () => (await add()).status === 201);
      assert.deepEqual([(await ada("verify")).ok, await ada.titles()], [true, ["After", "Edited", "Indexed"]]);
    },
  );
}

test("on a mount that cannot rename, and past a file whose reading hangs, sync goes on", async () => {
  const path = scratch();
  const [ada, ben] = await team(path, "Ben");
  execFileSync("cc", ["-shared", "-fPIC", "-o", path("mount.so"), `${import.meta.dirname}/mount.c`]);
  writeFileSync(path("shared", "placeholder.pack"), "not here yet");
  ada.env.LD_PRELOAD = path("mount.so");
  await ada("add", "document", "--title", "Plan");
  assert.deepEqual((await ada("sync")).warnings, []);
  await ben("sync");
  assert.deepEqual(await ben.titles(), ["Plan"]);
  assert.deepEqual(
    readdirSync(path("shared")).filter((name) => name.startsWith(".")),
    [],
  );
});
