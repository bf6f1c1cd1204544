// A server with a memory, on the TypeScript SDK. Run as a program it speaks on standard input and output.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, existsSync } from "node:fs";
import { createServer } from "node:http";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";

const says = (text) => ({ content: [{ type: "text", text: String(text) }] });
const base64 = (text) => Buffer.from(text).toString("base64");
const pixel = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

const results = {
  resource: { content: [{ type: "resource", resource: { uri: "note://a", text: "Herons fish" } }] },
  blob: { content: [{ type: "resource", resource: { uri: "note://b", blob: base64("Egrets wade") } }] },
  link: { content: [{ type: "resource_link", uri: "note://c", name: "Terns", description: "They dive" }] },
  image: { content: [{ type: "image", mimeType: "image/png", data: pixel }] },
  audio: { content: [{ type: "audio", mimeType: "audio/wav", data: base64("RIFF") }] },
  structured: { content: [], structuredContent: { nests: 3 } },
  both: { ...says('{ "nests": 3 }'), structuredContent: { nests: 3 } },
  summary: { ...says("Counted"), structuredContent: { nests: 3 } },
  nothing: { content: [] },
};

/** `log` hears of what a test cannot see in a reply. */
function notes(log, crash, isBlocked) {
  const server = new McpServer({ name: "notes", version: "1" });
  let count = 0;
  const tools = {
    count: () => says(++count),
    learn: () => (server.registerTool("learnt", {}, () => says("New")), says("Learnt")),
    wait: async ({ signal }) => (log("waiting"), await once(signal, "abort"), log("cancelled"), says("Late")),
    crash: () => (log("crashing"), crash(), new Promise(() => {})),
    echo: ({ requestInfo }) => says(`${requestInfo?.headers.authorization} for ${requestInfo?.headers["x-project"]}`),
  };
  if (isBlocked)
    tools.block = () => {
      log("blocking");
      while (isBlocked()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      return says("Free");
    };
  for (const [name, run] of Object.entries(tools)) server.registerTool(name, {}, run);
  for (const [name, result] of Object.entries(results)) server.registerTool(name, {}, () => result);
  return server;
}

/** Serves until the test ends. `guard` may answer a request itself, and then gives true. */
export async function notesOverHttp(t, guard = () => false) {
  const state = { sessions: new Map(), log: [], unknownStatus: 404 };
  const http = createServer(async (request, response) => {
    if (guard(request, response)) return;
    const id = request.headers["mcp-session-id"];
    if (id && !state.sessions.has(id)) return response.writeHead(state.unknownStatus).end();
    if (id) return state.sessions.get(id).handleRequest(request, response);
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => state.sessions.set(id, transport),
      onsessionclosed: (id) => state.sessions.delete(id),
    });
    const crash = () => http.closeAllConnections();
    await notes((line) => state.log.push(line), crash).connect(transport);
    await transport.handleRequest(request, response);
  });
  await once(http.listen(0, "127.0.0.1"), "listening");
  t.after(() => http.close().closeAllConnections());
  return Object.assign(state, { url: `http://127.0.0.1:${http.address().port}/mcp` });
}

if (process.argv[1] === import.meta.filename) {
  const [file, manner] = process.argv.slice(2);
  const log = (line) => appendFileSync(file, `${line}\n`);
  const crash = () =>
    process.stderr.write(`\x1b[31mNo nest for ${process.env.NOTES_TOKEN}\x1b[0m\n`, () => process.exit(1));
  log(`started ${process.pid}`);
  if (manner === "stubborn") {
    process.on("SIGTERM", () => {});
    setInterval(() => {}, 1000);
  }
  if (existsSync(`${file}.broken`)) crash();
  else await notes(log, crash, () => existsSync(`${file}.blocked`)).connect(new StdioServerTransport());
}
