// Two Syncthing instances that know only each other's loopback address carry a workspace.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { person, scratch, until } from "./people.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

async function instance(path, name) {
  const [home, folder] = [path(`${name}-syncthing`), path(`${name}-folder`)];
  mkdirSync(folder);
  execFileSync("syncthing", ["generate", "--home", home, "--no-default-folder", "--skip-port-probing"], {
    stdio: "pipe",
  });
  const id = readFileSync(`${home}/config.xml`, "utf8").match(/<device id="([A-Z0-9-]+)"/)[1];
  return { id, home, folder, port: await freePort(), gui: await freePort() };
}

function start(t, own, other) {
  const off = [
    "globalAnnounceEnabled",
    "localAnnounceEnabled",
    "relaysEnabled",
    "natEnabled",
    "crashReportingEnabled",
    "startBrowser",
  ];
  const version = readFileSync(`${own.home}/config.xml`, "utf8").match(/version="(\d+)"/)[1];
  writeFileSync(
    `${own.home}/config.xml`,
    `<configuration version="${version}">
      <folder id="team" path="${own.folder}" rescanIntervalS="1" fsWatcherEnabled="false"><device id="${own.id}"/><device id="${other.id}"/><minDiskFree unit="%">0</minDiskFree></folder>
      <device id="${own.id}"/><device id="${other.id}"><address>tcp://127.0.0.1:${other.port}</address></device>
      <gui enabled="true" tls="false"><address>127.0.0.1:${own.gui}</address><apikey>test</apikey></gui>
      <options><listenAddress>tcp://127.0.0.1:${own.port}</listenAddress>${off.map((name) => `<${name}>false</${name}>`).join("")}
        <urAccepted>-1</urAccepted><autoUpgradeIntervalH>0</autoUpgradeIntervalH><stunKeepaliveStartS>0</stunKeepaliveStartS>
        <reconnectionIntervalS>5</reconnectionIntervalS><minHomeDiskFree unit="%">0</minHomeDiskFree></options>
    </configuration>`,
  );
  const child = spawn("syncthing", ["serve", "--home", own.home, "--no-browser", "--no-upgrade", "--no-restart"], {
    stdio: "ignore",
    detached: true,
  });
  t.after(() => process.kill(-child.pid, "SIGKILL"));
  return (action) =>
    fetch(`http://127.0.0.1:${own.gui}/rest/system/${action}?device=${other.id}`, {
      method: "POST",
      headers: { "x-api-key": "test" },
    });
}

test("two members who edit at once converge, and Syncthing makes no conflict file", async (t) => {
  const path = scratch();
  const [left, right] = [await instance(path, "left"), await instance(path, "right")];
  const [link] = [start(t, left, right), start(t, right, left)];
  const [ada, ben] = [await person(path, "Ada"), await person(path, "Ben")];
  await ada("workspace", "create", "Team", "--folder", left.folder);
  const plan = (await ada("add", "document", "--title", "Plan", { input: "start" })).id;
  const invitation = (await ada("invite", "Ben")).link;
  await until("Ben joins", async () => (await ben.run("join", invitation, "--folder", right.folder)).status === 0);
  const state = async (someone) => (await someone("sync"), (await someone("verify")).digest);
  const agree = () => until("they agree", async () => (await state(ada)) === (await state(ben)));
  await agree();

  for (const [round, action] of ["pause", "resume", "pause", "resume"].entries()) {
    assert.ok((await link(action)).ok);
    await Promise.all(
      Object.entries({ ada, ben }).map(async ([name, someone]) => {
        if (round === 0) await someone("edit", plan, "--body", name);
        for (let n = 0; n < 4; n++)
          await someone("add", "document", "--title", `${name} ${round} ${n}`).then(() => someone("sync"));
      }),
    );
    if (round === 2) await ada("workspace", "rotate-key");
  }
  await agree();
  assert.deepEqual([(await ben.titles()).length, (await ben("conflicts")).length], [34, 1]);
  assert.deepEqual(
    [left, right].flatMap((it) => readdirSync(it.folder)).filter((name) => name.includes("conflict")),
    [],
  );
});
