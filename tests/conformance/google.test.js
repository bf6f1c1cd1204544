// What the product sends to Google, against Google's own description of its API and another project's OAuth server.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { test } from "node:test";
import { createEmulator } from "emulate";
import { startFakeDrive } from "../../ui/tests/programs.js";
import { problemsOf } from "./discovery.js";
import { converge, person, python, scratch } from "./people.js";

const documents = ["v2", "v3"].map((version) => {
  const folder = python(
    "lib",
    readdirSync(python("lib"))[0],
    "site-packages/googleapiclient/discovery_cache/documents",
  );
  return JSON.parse(readFileSync(`${folder}/drive.${version}.json`));
});

test("every request of a workspace's whole life is in the discovery documents", async (t) => {
  const [path, drive] = [scratch(), await startFakeDrive()];
  t.after(drive.stop);
  const [ada, ben, cy] = [
    await person(path, "Ada", drive.withClient),
    await person(path, "Ben", drive.env),
    await person(path, "Cy", { ...drive.env, COTERIE_BROWSER: "curl -sL -b account=cy@example.com" }),
  ];
  await ada("drive", "login", "--email", "ada@example.com");
  await ada("workspace", "connect", "--drive");
  assert.equal((await ada("drive", "check", "--with", "second@example.com")).ok, true);
  await ada("workspace", "create", "Team", "--drive");
  await ben("join", (await ada("invite", "Ben", "--email", "ben@example.com")).link);
  await cy("join", (await ada("link", "create")).link);
  writeFileSync(path("large"), randomBytes(9 << 20));
  await ada("file", "add", path("large"));
  await converge([ada, ben, cy]);
  await ada("member", "role", "Cy", "viewer");
  await ada("member", "remove", "Cy");
  await ada("workspace", "transfer", "Ben", "--drive-files");
  await converge([ben, ada]);
  await ben("workspace", "delete", "--yes");

  const sent = await (await fetch(`${drive.url}/__fake/requests`)).json();
  const requests = sent.filter((request) => !["/token", "/o/oauth2/v2/auth"].includes(request.path));
  const used = new Set();
  assert.deepEqual([...new Set(requests.flatMap((request) => problemsOf(documents, request, used)))], []);
  const expected = [
    "about.get",
    "files.create",
    "files.delete",
    "files.generateIds",
    "files.get",
    "files.list",
    "files.update",
  ];
  for (const method of [
    ...expected,
    "permissions.create",
    "permissions.delete",
    "permissions.getIdForEmail",
    "permissions.list",
    "permissions.update",
  ])
    assert.ok(used.has(`drive.${method}`), method);
  const wrong = { method: "GET", path: "/drive/v3/files/x", query: { fields: "etag", colour: "red" }, body: null };
  assert.equal(problemsOf(documents, wrong, used).length, 2);
});

test("sign-in with PKCE, and refreshing, pass against emulate", async (t) => {
  const email = "ada@example.com";
  const google = await createEmulator({
    service: "google",
    port: 0,
    hostname: "127.0.0.1",
    seed: { google: { users: [{ email }] } },
  });
  t.after(() => google.close());
  const [base, grants, issued] = [google.url.replace("localhost", "127.0.0.1"), [], new Set()];

  // Presses the consent page's button, and maps the two paths that emulate names differently.
  const front = createServer(async (request, response) => {
    const [url, body] = [new URL(request.url, base), await buffer(request)];
    if (url.pathname.endsWith("/auth")) {
      const form = (await (await fetch(url)).text()).split("<form").find((it) => it.includes(email));
      const fields = [...form.matchAll(/name="(\w+)" value="([^"]*)"/g)].map(([, name, value]) => [
        name,
        value.replaceAll("&amp;", "&"),
      ]);
      assert.equal(Object.fromEntries(fields).code_challenge_method, "S256");
      const consent = await fetch(`${base}${url.pathname}/callback`, {
        method: "POST",
        body: new URLSearchParams(fields),
        redirect: "manual",
      });
      return response.writeHead(302, { location: consent.headers.get("location") }).end();
    }
    if (url.pathname === "/token") {
      const answer = await fetch(`${base}/oauth2/token`, {
        method: "POST",
        body,
        headers: { "content-type": request.headers["content-type"] },
      });
      const tokens = await answer.json();
      grants.push(`${new URLSearchParams(String(body)).get("grant_type")} ${answer.status}`);
      issued.add(`Bearer ${tokens.access_token}`);
      return response
        .writeHead(answer.status, { "content-type": "application/json" })
        .end(JSON.stringify({ ...tokens, expires_in: 1 }));
    }
    assert.ok(issued.has(request.headers.authorization));
    const user = await (
      await fetch(`${base}/oauth2/v2/userinfo`, { headers: { authorization: request.headers.authorization } })
    ).json();
    response.end(JSON.stringify({ user: { emailAddress: user.email } }));
  });
  await once(front.listen(0, "127.0.0.1"), "listening");
  t.after(() => front.close().closeAllConnections());

  const env = {
    COTERIE_GOOGLE_URL: `http://127.0.0.1:${front.address().port}`,
    COTERIE_GOOGLE_CLIENT_ID: "id",
    COTERIE_GOOGLE_CLIENT_SECRET: "secret",
    COTERIE_BROWSER: "curl -sL",
  };
  const ada = await person(scratch(), "Ada", env);
  assert.equal((await ada("drive", "login")).email, email);
  assert.deepEqual([...new Set(grants)], ["authorization_code 200", "refresh_token 200"]);
});
