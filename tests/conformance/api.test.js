import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { get } from "node:http";
import { test } from "node:test";
import { finished, person, python, scratch, serve, team, until } from "./people.js";

async function expect(status, request) {
  const response = await request;
  assert.equal(response.status, status, JSON.stringify(response.body));
  return response.body;
}

/** The events so far, as a list that grows. */
async function listen(t, api, headers = {}) {
  const request = get(`${api.url}/api/events`, { headers: { authorization: `Bearer ${api.token}`, ...headers } });
  t.after(() => request.destroy());
  const [[response], events] = [await once(request, "response"), []];
  let rest = "";
  response
    .on("error", () => {})
    .on("data", (bytes) => {
      const blocks = (rest + bytes).split("\n\n");
      rest = blocks.pop();
      for (const block of blocks.filter((it) => /^data: /m.test(it))) {
        events.push({ ...JSON.parse(block.match(/^data: (.*)/m)[1]), eventId: block.match(/^id: (.*)/m)[1] });
      }
    });
  return events;
}

const waysIn = {
  async "an invitation"(ada, ben) {
    const { id, link } = await expect(201, ada("POST", "/workspaces/team/invite", { username: "Ben", role: "member" }));
    await expect(201, ben("POST", "/invitations", { link }));
    assert.equal((await expect(200, ben("GET", "/invitations")))[0].status, "pending");
    await expect(200, ben("POST", `/invitations/${id}/accept`));
  },
  async "a share link"(ada, ben, folder) {
    const make = () => expect(201, ada("POST", "/workspaces/team/share-link", { max_uses: 0, expires_in_hours: 1 }));
    const [closed, open] = [await make(), await make()];
    await expect(200, ada("DELETE", `/workspaces/team/share-link/${closed.token}`));
    assert.equal((await expect(400, ben("POST", `/join/${closed.token}`))).error.code, "link_revoked");
    await expect(200, ben("POST", `/join/${open.token}`, { folder }));
    await expect(409, ben("POST", `/join/${open.token}`, { folder }));
  },
};

for (const [way, comeIn] of Object.entries(waysIn)) {
  test(`two servers share a workspace through ${way}, until the member is removed`, async (t) => {
    const path = scratch();
    mkdirSync(path("shared"));
    const [ada, ben] = [await serve(t, await person(path, "Ada")), await serve(t, await person(path, "Ben"))];
    const workspace = { name: "Team", slug: "team", folder: path("shared") };
    await expect(201, ada("POST", "/workspaces", workspace));
    await expect(409, ada("POST", "/workspaces", workspace));
    await expect(400, ada("POST", "/workspaces/team/invite", { username: "Ben", role: "king" }));
    await expect(201, ada("POST", "/items", { kind: "document", title: "Diary" }));
    await comeIn(ada, ben, path("shared"));
    await expect(409, ada("POST", "/workspaces/team/invite", { username: "Ben" }));
    await expect(403, ben("POST", "/workspaces/team/invite", { username: "Cy" }));

    const events = await listen(t, ben);
    for (const title of ["First", "Second"])
      await expect(201, ada("POST", "/items?workspace=team", { kind: "document", title }));
    await until("both writes are events", () => events.filter((it) => it.type === "item").length === 2);
    const [one, two] = events.filter((it) => it.type === "item");
    const resumed = await listen(t, ben, { "last-event-id": one.eventId });
    await until("the stream resumes", () => resumed.length);
    assert.deepEqual([resumed[0].id, resumed[0].workspace], [two.id, "team"]);
    const titles = async (route) => (await expect(200, ben("GET", route))).map((it) => it.title);
    assert.deepEqual(
      [
        await titles("/items?workspace=team&offset=1&limit=1"),
        await titles("/items"),
        await titles("/search?workspace=team&q=second"),
        await titles("/search?workspace=team&q=seconds&person=Ada&since=2020"),
        await titles("/search?workspace=team&q=second&until=2020"),
      ],
      [["First"], [], ["Second"], ["Second"], []],
    );

    await expect(200, ada("POST", "/workspaces/team/archive"));
    await expect(410, ada("GET", "/items?workspace=team"));
    await expect(200, ada("POST", "/workspaces/team/unarchive"));
    await expect(200, ada("DELETE", "/workspaces/team/members/Ben"));
    await until("access ends", async () => (await ben("GET", "/items?workspace=team")).body.error?.code === "removed");
    await expect(403, ben("GET", `/items/${one.id}?workspace=team`));
  });
}

test("a request needs a token, our own host and no other origin, and a token keeps to its limits", async (t) => {
  const [ada] = await team(scratch());
  const api = await serve(t, ada);
  await expect(401, api("GET", "/items", undefined, { authorization: "" }));
  await expect(401, api("GET", "/items", undefined, { authorization: "Bearer wrong" }));
  await expect(403, api("GET", "/items", undefined, { origin: "https://example.com" }));
  const [rebound] = await once(
    get(`${api.url}/api/items`, { headers: { host: "example.com", authorization: `Bearer ${api.token}` } }),
    "response",
  );
  assert.equal(rebound.resume().statusCode, 403);
  await expect(400, api("POST", "/items", "{not json"));
  await expect(413, api("POST", "/items", { body: "x".repeat((16 << 20) + 1) }));
  await expect(404, api("GET", "/workspaces/unknown"));
  await expect(404, api("POST", "/commands/account.recovery_phrase"));
  await expect(403, api("POST", "/commands/file.add", { path: ada.env.COTERIE_KEY_FILE }));

  const made = await ada("token", "create", "script", "--only", "team", "--read-only");
  const limited = (method, route, body) => api(method, route, body, { authorization: `Bearer ${made.token}` });
  assert.deepEqual(
    (await expect(200, limited("GET", "/workspaces"))).map((it) => it.slug),
    ["team"],
  );
  await expect(200, limited("GET", "/items?workspace=team"));
  for (const route of ["/items", "/invitations", "/search?workspace=team&q=a&all_workspaces=true"])
    await expect(403, limited("GET", route));
  await expect(403, limited("POST", "/items?workspace=team", { kind: "document", title: "No" }));
  await ada("token", "revoke", made.id);
  await expect(401, limited("GET", "/items?workspace=team"));
});

test("Schemathesis finds no server error and no mismatch with the OpenAPI document", async (t) => {
  const path = scratch();
  const [ada] = await team(path);
  for (const kind of ["document", "conversation", "table", "fact", "routine", "agent", "reminder"]) {
    await ada("-w", "personal", "add", kind, "--title", kind, { input: "a,b\n1,2" });
  }
  const api = await serve(t, ada);
  const checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
  const examples = process.env.COTERIE_API_EXAMPLES ?? "3";
  const args = [
    "run",
    `${api.url}/api/openapi.json`,
    "--url",
    api.url,
    "-H",
    `Authorization: Bearer ${api.token}`,
    "--checks",
    checks,
  ];
  args.push(
    "--phases",
    "fuzzing",
    "--max-examples",
    examples,
    "--seed",
    "1",
    "--suppress-health-check",
    "all",
    "--generation-database",
    "none",
  );
  // A stream never ends, and a made-up folder could name any directory on this machine.
  args.push("--exclude-path-regex", "events$|workspace.create$", "--exclude-name", "POST /api/workspaces");
  const { status, out, err } = await finished(
    spawn(python("bin/schemathesis"), args, { cwd: path(), env: { ...process.env, NO_PROXY: "*" } }),
  );
  assert.equal(status, 0, out + err);
  t.diagnostic(out.match(/\d+ generated.*/)?.[0] ?? out);
});
