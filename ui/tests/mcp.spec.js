import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, test } from "./devices.js";
import { agree, button, entry, field, fill, runCommand } from "./gestures.js";

const token = "s3cret-0f-the-marsh";

/** The least that is an MCP server over HTTP, for those who have the token and the header. */
async function startTides() {
  const results = {
    initialize: { protocolVersion: "2025-06-18", capabilities: {}, serverInfo: { name: "tides", version: "1" } },
    "tools/list": { tools: ["high_tide", "low_tide"].map((name) => ({ name, inputSchema: { type: "object" } })) },
  };
  const server = createServer(async (request, response) => {
    const { authorization, "x-harbour": harbour } = request.headers;
    if (authorization !== `Bearer ${token}` || harbour !== "Saltcote:2") return response.writeHead(401).end();
    if (request.method !== "POST") return response.writeHead(405).end();
    const { id, method } = await json(request);
    response.writeHead(id === undefined ? 202 : 200, { "content-type": "application/json" });
    response.end(JSON.stringify({ jsonrpc: "2.0", id, result: results[method] }));
  });
  await once(server.unref().listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/mcp`, stop: () => server.close().closeAllConnections() };
}

async function openServers(device) {
  const page = await device.open();
  await runCommand(page, "MCP servers");
  return page;
}

test("a server is added by its address and token, checked, and removed", async ({ device }) => {
  const [page, tides] = [await openServers(await device("Ada")), await startTides()];
  await button(page, "Add server").click();
  await page.getByRole("radio", { name: "Address" }).click();
  await fill(page, {
    Name: "tides",
    Address: tides.url,
    "Token (optional)": "wrong",
    "Headers (optional)": "X-Harbour: Saltcote:2",
  });
  await button(page, "Connect and add").click();
  await expect(page.getByRole("alert")).toContainText("it refused access");
  await expect(button(page, "Connect and add")).toBeInViewport();
  await field(page, "Token (optional)").fill(token);
  await button(page, "Connect and add").click();
  await expect(entry(page, tides.url)).toContainText("Authorization · X-Harbour");
  expect(await page.content()).not.toMatch(new RegExp(`${token}|Saltcote`));

  await button(page, "Check tides").click();
  await expect(field(page, "Tools of tides").getByRole("listitem")).toHaveText(["high_tide", "low_tide"]);
  tides.stop();
  await button(page, "Check tides").click();
  await expect(page.getByRole("alert")).toContainText("it could not be reached");
  await expect(field(page, "Tools of tides")).toBeHidden();

  await button(page, "Remove tides").click();
  await agree(page, "Remove");
  await expect(entry(page, "tides")).toHaveCount(0);
});

test("a program that fails shows what it wrote, and one that is silent can be given up on", async ({ device }) => {
  const ada = await device("Ada");
  const script = join(ada.directory, "server.mjs");
  const command = `"${process.execPath}" "${script}"`;
  writeFileSync(script, `import "${new URL("mcp-server.js", import.meta.url)}";`);
  await ada.call("mcp.add", { name: "tides", command, env: { TIDES_KEY: token }, trusted: true });
  writeFileSync(script, "throw new Error(`The key ${process.env.TIDES_KEY} has expired`);");
  const page = await openServers(ada);
  await button(page, "Check tides").click();
  await expect(page.getByRole("alert")).toContainText("tides failed, because it stopped running");
  await expect(field(page, "What the server wrote")).toContainText("The key [hidden] has expired");

  writeFileSync(script, "process.stdin.resume();");
  await button(page, "Add server").click();
  await fill(page, { Name: "tides", Command: command });
  await expect(field(page, "Name")).toHaveAccessibleDescription(/replaces the server/);
  await button(page, "Start and add").click();
  await expect(page.getByText("Waiting for the server")).toBeVisible();
  await expect(async () => {
    await button(page, "Cancel").click();
    await expect(button(page, "Start and add")).toBeVisible({ timeout: 1000 });
  }).toPass();
  await expect(field(page, "Command")).toHaveValue(command);
  expect(await ada.call("mcp.list")).toMatchObject([{ env: ["TIDES_KEY"] }]);
});
