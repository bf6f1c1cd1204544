// The command line on real WebDAV and S3 servers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { login, withServers } from "../../ui/tests/servers.js";
import { person, scratch } from "./people.js";

const signIn = (secret = login.secret) => ["--user", login.user, "--secret-stdin", { input: `${secret}\r\n` }];

for (const kind of ["webdav", "s3"])
  test(`a team shares through ${kind}, and goes on after the password has changed`, (t) =>
    withServers(t, async (serve) => {
      const [path, server] = [scratch(), await serve(kind)];
      const [ada, ben, url] = [await person(path, "Ada"), await person(path, "Ben"), `${server.url}/bucket/team/`];
      const tried = await ada.run("storage", "test", `--${kind}`, url, "--quick", ...signIn("guess"));
      assert.match(tried.out, /FAILED/);
      assert.equal(tried.status, 1);
      await ada("workspace", "create", "Team", `--${kind}`, url, ...signIn());
      const { link } = await ada("invite", "Ben");
      assert.ok((await ben.refusal("join", link)).message.includes(server.host));
      await ben("join", link, ...signIn());
      await ada("add", "document", "--title", "Plan");
      await ada("sync");

      await server.restart({ secret: "changed" });
      assert.equal((await ben.refusal("sync")).code, "remote_unavailable");
      await ben("storage", "login", server.host, ...signIn("changed"));
      assert.deepEqual(await ben.titles(), ["Plan"]);
      assert.match((await ben.run("storage", "status")).out, new RegExp(`It is on ${server.host}`));
      await ben("storage", "forget", url);
      assert.deepEqual(await ben("storage", "list"), []);
    }));
