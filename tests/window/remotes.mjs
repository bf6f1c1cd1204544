// The steps of the journey that differ between a synced folder and Google Drive.
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { carry, startFakeDrive } from "../../ui/tests/programs.js";
import { on } from "./member.mjs";

/** Each member has a copy of the folder, and files travel only on `carry`. */
export function folderRemote(root) {
  const [first, second] = ["first", "second"].map((name) => join(root, `shared-${name}`));
  [first, second].forEach((path) => mkdirSync(path));
  return {
    env: {},
    ownerEnv: {},
    choose: (owner) => owner.fill({ Folder: first }),
    address: () => {},
    prepareToJoin: () => carry(first, second),
    locate: (joiner) => joiner.fill({ Folder: second }),
    part: () => {},
    reunite: () => {},
    carry: () => (carry(first, second), carry(second, first)),
    stop: () => {},
  };
}

/** Stands between the members and the fake, so that the test can pull the plug. */
async function cable(target) {
  const sockets = new Set();
  let plugged = true;
  const server = createServer((near) => {
    if (!plugged) return near.destroy();
    const far = connect(Number(target.port), target.hostname);
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => (sockets.delete(socket), near.end(), far.end()));
    }
    near.pipe(far).pipe(near);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const plug = (state) => {
    plugged = state;
    sockets.forEach((socket) => socket.destroy());
  };
  return { url: `http://127.0.0.1:${server.address().port}`, plug, close: () => (plug(false), server.close()) };
}

export const addresses = ["philippa@example.com", "barnaby@example.com"];

async function signIn(member, address) {
  await member.fill({ "Google address (optional)": address });
  await member.press("Sign in with Google");
  await member.sees("//*[@role='dialog']", /Signed in as/);
}

export async function driveRemote() {
  const drive = await startFakeDrive();
  const line = await cable(new URL(drive.url));
  return {
    env: { ...drive.env, COTERIE_GOOGLE_URL: line.url },
    ownerEnv: { ...drive.withClient, COTERIE_GOOGLE_URL: line.url },
    async choose(owner) {
      await owner.window.click(on.role("radio", "Google Drive"));
      await signIn(owner, addresses[0]);
    },
    address: (owner) => owner.fill({ "Google address": addresses[1] }),
    prepareToJoin: () => {},
    locate: () => {},
    part: () => line.plug(false),
    reunite: () => line.plug(true),
    carry: () => {},
    stop: () => (line.close(), drive.stop()),
  };
}
