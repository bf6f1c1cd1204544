// Chat completions, as far as all who imitate them agree.
import { imageAt } from "./images.js";
import { event, halves, refuseIf } from "./rules.js";

export const THOUGHT = "Let me think.";

const parts = ({ content }) => (typeof content === "string" ? [{ type: "text", text: content }] : (content ?? []));

const turn = (message) => ({
  role: message.role,
  text: parts(message)
    .map((part) => part.text ?? "")
    .join(""),
  images: parts(message).flatMap((part) => (part.type === "image_url" ? [imageAt(part.image_url.url)] : [])),
  calls: message.tool_calls?.map((call) => ({ id: call.id, ...call.function, sent: call })),
  answers: message.tool_call_id,
  sent: message,
});

export const effort = (name) => (name === "none" ? "off" : name);

/** Each call is followed by its result, and no result stands alone. */
export function checkResults(turns) {
  const open = new Set();
  for (const { role, calls = [], answers } of [...turns, { role: "end" }]) {
    const alone = "messages with role 'tool' must be a response to a preceeding message with 'tool_calls'.";
    refuseIf(role === "tool" && !open.delete(answers), `Invalid parameter: ${alone}`);
    const unanswered = "must be followed by tool messages responding to each 'tool_call_id'.";
    refuseIf(role !== "tool" && open.size, `An assistant message with 'tool_calls' ${unanswered}`);
    calls.forEach((call) => open.add(call.id));
  }
}

/**
 * `thinking` reads that choice from a body. `thoughts` gives the deltas of the reasoning, `words` the delta of some
 * text, and `call` those of a tool call.
 */
export function completions({
  check,
  thinking,
  thoughts = () => [],
  words,
  call,
  callsEnd = "tool_calls",
  first = [],
}) {
  thinking ??= (body) => effort(body.reasoning_effort);
  words ??= (content) => ({ content });
  call ??= ({ id, name, arguments: given }, index) => [
    { index, id, type: "function", function: { name, arguments: "" } },
    ...halves(given).map((piece) => ({ index, function: { arguments: piece } })),
  ];
  return {
    check,
    read(body) {
      const all = body.messages.map(turn);
      const system = ["system", "developer"].includes(all[0]?.role) ? all.shift().text : "";
      return {
        system,
        turns: all,
        tools: (body.tools ?? []).map(({ function: { name, parameters } }) => ({ name, schema: parameters })),
        longest: body.max_completion_tokens ?? body.max_tokens,
        temperature: body.temperature,
        thinking: thinking(body),
      };
    },
    write({ text, calls, end }, request, model) {
      const chunk = (delta, finish_reason = null) => event({ choices: [{ index: 0, delta, finish_reason }] });
      const deltas = [
        { role: "assistant", content: null },
        ...(model.thinks && request.thinking !== "off" ? thoughts(calls) : []),
        ...halves(text).map(words),
        ...calls.flatMap(call).map((piece) => ({ tool_calls: [piece] })),
      ];
      const usage = { prompt_tokens: request.tokens, completion_tokens: 7 };
      return {
        start: [...first.map(event), ...deltas.map((delta) => chunk(delta))],
        end: [
          chunk({}, end ?? (calls.length ? callsEnd : "stop")),
          request.body.stream_options?.include_usage ? event({ choices: [], usage }) : "",
          "data: [DONE]\n\n",
        ],
      };
    },
  };
}
