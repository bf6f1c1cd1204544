// Real WebDAV and S3 servers, on this machine.
import { execFileSync, spawn } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";

const rclone = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "coterie/servers/rclone/bin/rclone");

export const login = { user: "ada", secret: "marsh-harrier" };

const canInstall = () =>
  process.env.PATH.split(delimiter).some((directory) => existsSync(join(directory, "micromamba")));

function makeCertificate(directory) {
  const [cert, key] = [join(directory, "cert.pem"), join(directory, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=nas".split(" ");
  execFileSync("openssl", [...request, "-out", cert, "-keyout", key], { stdio: "ignore" });
  return { args: ["--cert", cert, "--key", key], fingerprint: new X509Certificate(readFileSync(cert)).fingerprint256 };
}

/** It serves one folder, or bucket, named "bucket". `secure` gives it a new certificate that does not verify. */
async function start(root, kind, { secure, secret = login.secret, host = "127.0.0.1:0" }) {
  const { args = [], fingerprint } = secure ? makeCertificate(root) : {};
  const auth = kind === "s3" ? ["--auth-key", `${login.user},${secret}`] : ["--user", login.user, "--pass", secret];
  const serve = [
    "--config",
    "/dev/null",
    "serve",
    kind,
    join(root, "served"),
    "--addr",
    host,
    "--dir-cache-time",
    "0s",
  ];
  const child = spawn(rclone, [...serve, ...auth, ...args], { stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stderr).on("line", (line) => {
      const [found] = /https?:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
      if (found) resolve(found);
    });
    exited.then(() => reject(new Error("rclone stopped before it was ready")), reject);
  });
  return { url, host: new URL(url).host, fingerprint, stop: () => (child.kill("SIGKILL"), exited) };
}

/** Runs `use` with a function that starts servers. `test` is told where that has to be skipped. */
export async function withServers(test, use) {
  if (!existsSync(rclone)) {
    if (!canInstall()) return test.skip("rclone is missing, and there is no micromamba to install it with.");
    throw new Error(`${rclone} is missing. Run "scripts/prepare --tests".`);
  }
  const [root, servers] = [mkdtempSync(join(tmpdir(), "coterie-servers-")), []];
  const serve = async (kind, options = {}) => {
    const directory = mkdtempSync(join(root, kind));
    mkdirSync(join(directory, "served/bucket"), { recursive: true });
    const server = await start(directory, kind, options);
    server.restart = async (changes) => {
      await server.stop();
      Object.assign(server, await start(directory, kind, { ...options, ...changes, host: server.host }));
    };
    servers.push(server);
    return server;
  };
  try {
    await use(serve);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
    rmSync(root, { recursive: true });
  }
}

// eslint-disable-next-line no-empty-pattern
export const serverFixture = ({}, use, testInfo) => withServers({ skip: (why) => testInfo.skip(true, why) }, use);
