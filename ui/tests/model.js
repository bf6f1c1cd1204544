// A stand-in for an OpenAI-compatible provider, on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export const keyOf = (name) => `sk-${name.toLowerCase()}-7f3a9c1e5b`;

/** How the prompts that Coterie itself sends after a reply are told from a chat. */
const chores = {
  title: "Write a title",
  facts: "Extract the lasting facts",
  rating: "Rate how much",
  revision: "Update the document",
};

async function stream(response, parts) {
  const send = (delta, finish_reason = null, rest = {}) =>
    response.write(`data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason }], ...rest })}\n\n`);
  response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
  let reason = "stop";
  for await (const part of typeof parts === "string" ? [parts] : parts) {
    if (part?.cut) return response.end();
    if (part?.finish) {
      reason = part.finish;
      break;
    }
    if (part) send(typeof part === "string" ? { content: part } : part);
  }
  send({}, reason, { usage: { prompt_tokens: 12, completion_tokens: 7 } });
  response.end("data: [DONE]\n\n");
}

/**
 * Each chat takes the next of `replies`, or else echoes. A reply is text, `{ status }`, or a list of text, deltas,
 * promises to wait for, `{ cut: true }` and `{ finish }` with a reason. `chores` holds the answers to Coterie's own
 * prompts.
 */
export async function startModel() {
  const model = {
    chats: [],
    replies: [],
    chores: { title: "A model’s title", facts: "[]" },
    models: ["heron-large", "heron-small"],
  };
  const server = createServer(async (request, response) => {
    const { url: path, headers } = request;
    const key = headers.authorization?.replace("Bearer ", "") ?? headers["api-key"] ?? "";
    // Real providers quote the key that they refuse.
    const refuse = (status) =>
      response.writeHead(status).end(JSON.stringify({ error: { message: `Refused: ${key}` } }));
    if (!key.startsWith("sk-")) return refuse(401);
    if (!path.startsWith("/v1/")) return refuse(404);
    if (request.method === "GET")
      return response.end(JSON.stringify({ data: model.models.map((id) => ({ id, context_length: 32_000 })) }));
    const body = await json(request);
    const system = body.messages.find(({ role }) => role === "system")?.content ?? "";
    const chore = Object.keys(chores).find((name) => system.includes(chores[name]));
    if (chore) return stream(response, model.chores[chore]);
    model.chats.push({ ...body, key, system, path, headers });
    const reply = model.replies.shift() ?? `You said: ${body.messages.at(-1).content}`;
    return reply.status ? refuse(reply.status) : stream(response, reply);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return Object.assign(model, {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    stop: () => (server.close(), server.closeAllConnections()),
  });
}

/** A place in a reply where it waits until the test lets it go on. */
export function pause() {
  let resume;
  return Object.assign(new Promise((resolve) => (resume = resolve)), { resume: () => resume() });
}

/** The same stand-in, by an address of this machine that the core does not take for a local model's. */
export function hosted(model) {
  return Object.assign(model, { url: model.url.replace("127.0.0.1", "0.0.0.0") });
}

export function toolCall(name, args) {
  return {
    tool_calls: [{ index: 0, id: "call-1", type: "function", function: { name, arguments: JSON.stringify(args) } }],
  };
}
