// Serves one vendor on loopback. A vendor has `lists`, by route, and `wires`, by route. A wire reads a request into one
// shape for all vendors, refusing what its vendor refuses, and writes a scripted reply as its vendor would stream it.
import { once } from "node:events";
import { createServer } from "node:http";
import { text as whole } from "node:stream/consumers";
import { Refusal, refuseIf, tokens } from "./rules.js";

export const KEY = "sk-right-0123456789";
const TOKENS_PER_IMAGE = 300;

/** Adds what follows from the rest: all the text in the prompt, its images and its cost. */
function summed(request) {
  const calls = (turn) => (turn.calls ?? []).map((call) => ` ${call.name} ${call.arguments}`).join("");
  const text = [request.system, ...request.turns.map((turn) => `${turn.role}: ${turn.text}${calls(turn)}`)].join("\n");
  const images = request.turns.flatMap((turn) => turn.images ?? []);
  const cost = tokens(text + JSON.stringify(request.tools)) + images.length * TOKENS_PER_IMAGE;
  return { ...request, text, images, tokens: cost };
}

/**
 * `say` queues replies, and without one the model says "Fine.". A reply has any of `text`, `calls` and `end` (the
 * vendor's own stop reason), or is a function from the request to those. One that goes wrong has `status` with `body`
 * and `headers`, `stream` (raw text under status 200), `drop` (the connection closes), or `stall` (it stays open).
 */
export async function serveVendor(t, vendor, traits = {}) {
  const model = { id: "test-model", window: 32_768, output: 16_384, images: true, tools: true, thinks: true };
  Object.assign(model, vendor.model, traits);
  const [script, accepted, refused] = [[], [], []];

  async function answer(incoming, response) {
    const [url, sent] = [new URL(incoming.url, "http://127.0.0.1"), await whole(incoming)];
    const [list, wire] = [vendor.lists[url.pathname], vendor.wires[url.pathname]];
    refuseIf(!list && !wire, "Resource not found", { status: 404 });
    vendor.admit?.(incoming.headers, url);
    if (list) return response.setHeader("content-type", "application/json").end(JSON.stringify(list(model)));

    const body = JSON.parse(sent);
    const request = { ...summed(wire.read(body, model)), body, headers: incoming.headers, route: url.pathname };
    wire.check(request, model);
    accepted.push(request);
    const next = script.shift() ?? { text: "Fine." };
    const reply = typeof next === "function" ? await next(request) : next;
    if (reply.status) return response.writeHead(reply.status, reply.headers).end(JSON.stringify(reply.body));
    if (reply.stream) return response.end(reply.stream);
    const calls = (reply.calls ?? []).map(([name, given], at) => ({
      id: `call${accepted.length}x${at}`.padEnd(9, "z"),
      name,
      arguments: typeof given === "string" ? given : JSON.stringify(given),
    }));
    const { start, end } = wire.write({ ...reply, calls }, request, model);
    response.setHeader("content-type", wire.type ?? "text/event-stream");
    if (!reply.drop && !reply.stall) return response.end([...start, ...end].join(""));
    if (reply.text) await new Promise((written) => response.write(start.join(""), written));
    if (reply.drop) response.destroy();
  }

  const server = createServer((incoming, response) =>
    answer(incoming, response).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      if (incoming.method === "POST" && error.message !== "Resource not found") refused.push(error.message);
      response.writeHead(error.status, { "content-type": "application/json" });
      response.end(JSON.stringify(vendor.error(error)));
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}${vendor.address}`;
  return { url, model, accepted, refused, say: (...replies) => script.push(...replies), last: () => accepted.at(-1) };
}
