// Anthropic. A model's `modes` are the kinds of thinking that it takes, and only older ones take `sampling`.
import { THOUGHT } from "./completions.js";
import { image } from "./images.js";
import { event, halves, isPlainObject, refuseIf, signed, unknown } from "./rules.js";
import { KEY } from "./server.js";

const blocks = (content = []) => (typeof content === "string" ? [{ type: "text", text: content }] : content);
const ofType = (content, type) => blocks(content).filter((block) => block.type === type);
const textOf = (content) => ofType(content, "text").reduce((all, block) => all + block.text, "");

function turnsOf({ role, content }) {
  const results = ofType(content, "tool_result").map((result) => ({ role: "tool", text: textOf(result.content) }));
  const images = ofType(content, "image").map(({ source }) => image(source.data, source.media_type));
  const calls = ofType(content, "tool_use").map((call) => ({ ...call, arguments: JSON.stringify(call.input) }));
  return [...results, ...(results.length && !textOf(content) ? [] : [{ role, text: textOf(content), images, calls }])];
}

/** A thinking block is bound to all that came before it. */
const signature = ({ body, system, tools }, count) =>
  signed([system, tools, body.messages.slice(0, count).flatMap(turnsOf)].map((part) => JSON.stringify(part, bound)));
const bound = (name, value) => (name === "cache_control" ? undefined : value);

function checkThinking({ body, longest }, model) {
  const { type, budget_tokens: budget } = body.thinking ?? {};
  const isOn = ["adaptive", "enabled"].includes(type);
  refuseIf(type === "adaptive" && !model.modes.includes(type), "adaptive thinking is not supported on this model");
  const between = 'send "thinking": {"type": "between_tools"} instead of {"type": "disabled"}.';
  const isBetween = type === "disabled" && model.modes.includes("between_tools");
  refuseIf(isBetween, `To turn thinking off on this model, ${between}`);
  const advice = 'Use "thinking.type.adaptive" and "output_config.effort" to control thinking behavior.';
  refuseIf(type && !model.modes.includes(type), `"thinking.type.${type}" is not supported for this model. ${advice}`);
  const [extra] = unknown(body.thinking, `type${isOn ? " display" : ""}${type === "enabled" ? " budget_tokens" : ""}`);
  refuseIf(extra, `thinking.${type}.${extra}: Extra inputs are not permitted`);
  const least = "thinking.enabled.budget_tokens: Input should be greater than or equal to 1024";
  refuseIf(type === "enabled" && !(budget >= 1024), least);
  refuseIf(budget >= longest, "`max_tokens` must be greater than `thinking.budget_tokens`.");
  const takesEffort = model.modes.includes("adaptive");
  refuseIf(body.output_config?.effort && !takesEffort, "This model does not support the effort parameter.");
  const when = "when thinking is enabled or in adaptive mode.";
  refuseIf(isOn && (body.temperature ?? 1) !== 1, `\`temperature\` may only be set to 1 ${when}`);
  refuseIf(isOn && body.top_p < 0.95, `\`top_p\` must be greater than or equal to 0.95 or unset ${when}`);
  const given = ["temperature", "top_p"].filter((name) => name in body);
  refuseIf(given.length && !model.sampling, `\`${given[0]}\` is deprecated for this model.`);
  refuseIf(given[1], "`temperature` and `top_p` cannot both be specified for this model. Please use only one.");
}

function checkMessages(request, model) {
  const { messages, thinking, system } = request.body;
  const prefill =
    "This model does not support assistant message prefill. The conversation must end with a user message.";
  refuseIf(messages.at(-1).role !== "user", prefill);
  for (const { text } of [system, ...messages.map((it) => it.content)].flatMap((it) => ofType(it, "text"))) {
    refuseIf(!text.trim(), "messages: text content blocks must contain non-whitespace text");
  }
  messages.forEach(({ content }, at) => {
    refuseIf(!content.length, `messages.${at}: all messages must have non-empty content`);
    const calls = ofType(content, "tool_use").map((call) => call.id);
    const results = ofType(messages[at + 1]?.content, "tool_result").map((result) => result.tool_use_id);
    const unanswered = "`tool_use` ids were found without `tool_result` blocks immediately after";
    refuseIf(String(calls) !== String(results), `messages.${at}: ${unanswered}: ${calls}`);
    for (const block of ofType(content, "thinking")) {
      const invalid = `messages.${at}.content.0: Invalid \`signature\` in \`thinking\` block.`;
      refuseIf(block.signature?.length !== signed("").length, invalid);
      const elsewhere = "The block is bound to a different conversation. Remove the block.";
      refuseIf(model.binds && block.signature !== signature(request, at), `${invalid} ${elsewhere}`);
    }
  });
  const opensLoop = messages.findLastIndex((it) => it.role === "user" && !ofType(it.content, "tool_result").length) + 1;
  const { type } = blocks(messages[opensLoop]?.content)[0] ?? { type: "thinking" };
  const expected = `Expected \`thinking\` or \`redacted_thinking\`, but found \`${type}\`.`;
  refuseIf(thinking?.type === "enabled" && type !== "thinking", `messages.${opensLoop}.content.0.type: ${expected}`);
}

const messages = {
  read: (body) => ({
    system: textOf(body.system),
    turns: body.messages.flatMap(turnsOf),
    tools: (body.tools ?? []).map(({ name, input_schema }) => ({ name, schema: input_schema })),
    longest: body.max_tokens,
    temperature: body.temperature,
    thinking: {
      disabled: "off",
      between_tools: "off",
      enabled: body.thinking?.budget_tokens,
      adaptive: body.output_config?.effort ?? "adaptive",
    }[body.thinking?.type],
  }),
  check(request, model) {
    const { body, tools, images, longest, tokens } = request;
    const sampling = "temperature top_p top_k max_tokens thinking output_config";
    const [extra] = unknown(body, `model system messages stream tools tool_choice metadata cache_control ${sampling}`);
    refuseIf(extra, `${extra}: Extra inputs are not permitted`);
    refuseIf(!longest, "max_tokens: Field required");
    const most = `which is the maximum allowed number of output tokens for ${model.id}`;
    refuseIf(longest > model.output, `max_tokens: ${longest} > ${model.output}, ${most}`);
    checkThinking(request, model);
    checkMessages(request, model);
    const marks = JSON.stringify(body).split('"cache_control":').length - 1;
    refuseIf(marks > 4, `A maximum of 4 blocks with cache_control may be provided. Found ${marks}.`);
    tools.forEach(({ name, schema }, at) => {
      const pattern = "String should match pattern '^[a-zA-Z0-9_-]{1,128}$'";
      refuseIf(!/^[\w-]{1,128}$/.test(name), `tools.${at}.custom.name: ${pattern}`);
      const root = "input_schema does not support oneOf, allOf, or anyOf at the top level";
      refuseIf(!isPlainObject(schema), `tools.${at}.custom.input_schema: ${root}`);
    });
    for (const { type, claimed, side, size } of images) {
      const source = "messages.0.content.0.image.source.base64";
      refuseIf(type !== claimed, `${source}.data: Image does not match the provided media type ${claimed}`);
      refuseIf(
        side > 8000,
        `${source}.data: At least one of the image dimensions exceed max allowed size: 8000 pixels`,
      );
      refuseIf(size > 5 << 20, `${source}: image exceeds 5 MB maximum: ${size} bytes > ${5 << 20} bytes`);
    }
    refuseIf(tokens > model.window, `prompt is too long: ${tokens} tokens > ${model.window} maximum`);
  },
  write({ text, calls, end }, request, model) {
    const { thinking = { type: model.modes.includes("enabled") ? "disabled" : "adaptive" } } = request.body;
    const all = [];
    const pieces = (type, name, whole) => halves(whole).map((piece) => ({ type, [name]: piece }));
    if (["adaptive", "enabled"].includes(thinking.type)) {
      const isShown = (thinking.display ?? (thinking.type === "enabled" ? "summarized" : "omitted")) === "summarized";
      all.push([
        { type: "thinking", thinking: "", signature: "" },
        ...pieces("thinking_delta", "thinking", isShown ? THOUGHT : ""),
        { type: "signature_delta", signature: signature(request) },
      ]);
    }
    if (text) all.push([{ type: "text", text: "" }, ...pieces("text_delta", "text", text)]);
    for (const { id, name, arguments: given } of calls) {
      all.push([{ type: "tool_use", id, name, input: {} }, ...pieces("input_json_delta", "partial_json", given)]);
    }
    const streamed = all.flatMap(([content_block, ...deltas], index) => [
      { type: "content_block_start", index, content_block },
      ...deltas.map((delta) => ({ type: "content_block_delta", index, delta })),
      { type: "content_block_stop", index },
    ]);
    const usage = { input_tokens: 3, cache_creation_input_tokens: request.tokens - 3, output_tokens: 1 };
    const delta = { stop_reason: end ?? (calls.length ? "tool_use" : "end_turn") };
    return {
      start: [{ type: "message_start", message: { usage } }, { type: "ping" }, ...streamed].map(event),
      end: [{ type: "message_delta", delta, usage: { output_tokens: 7 } }, { type: "message_stop" }].map(event),
    };
  },
};

function described({ id, window, output, modes }) {
  const takes = (mode) => ({ supported: modes.includes(mode) });
  const capabilities = {
    image_input: { supported: true },
    thinking: { supported: true, types: { adaptive: takes("adaptive"), enabled: takes("enabled") } },
    effort: { ...takes("adaptive"), low: takes("adaptive"), medium: takes("adaptive"), high: takes("adaptive") },
  };
  return { type: "model", id, max_input_tokens: window, max_tokens: output, capabilities };
}

export const anthropic = {
  api: "anthropic",
  address: "",
  model: { window: 200_000, output: 64_000, modes: ["adaptive", "disabled"], binds: true },
  error: ({ message, details }) => ({ type: "error", error: { type: "invalid_request_error", message, ...details } }),
  admit(headers) {
    refuseIf(headers["x-api-key"] !== KEY, "invalid x-api-key", { status: 401, type: "authentication_error" });
    refuseIf(!headers["anthropic-version"], "anthropic-version: header is required");
  },
  lists: {
    "/v1/models": (model) => ({ data: [described(model)], has_more: false }),
    "/v1/models/test-model": described,
  },
  wires: { "/v1/messages": messages },
};
