// The real binary: killed, starved of disk, and run many times at once.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { binary } from "../../ui/tests/programs.js";
import { converge, finished, person, scratch, serve, team } from "./people.js";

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
