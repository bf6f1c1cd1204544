// OpenAI, with both of its APIs, and Azure.
import { checkResults, completions, effort, THOUGHT } from "./completions.js";
import { imageAt } from "./images.js";
import { event, halves, isPlainObject, refuseIf, signed, unknown } from "./rules.js";
import { KEY } from "./server.js";

export const error = ({ message, details }) => ({
  error: { message, type: "invalid_request_error", param: null, code: null, ...details },
});

export function admit({ authorization = "" }) {
  const message = `Incorrect API key provided: ${authorization.slice("Bearer ".length)}.`;
  refuseIf(authorization !== `Bearer ${KEY}`, message, { status: 401, code: "invalid_api_key" });
}

function refuseUnknown(object, known, within = "") {
  const param = within + unknown(object, known)[0];
  refuseIf(unknown(object, known).length, `Unknown parameter: '${param}'.`, { param, code: "unknown_parameter" });
}

function refuseParameter(isGiven, param, advice = "") {
  const message = `Unsupported parameter: '${param}' is not supported with this model.${advice}`;
  refuseIf(isGiven, message, { param, code: "unsupported_parameter" });
}

function checkEither({ body, tools, images, longest, thinking }, model, names) {
  const only = `does not support ${body.temperature} with this model. Only the default (1) value is supported.`;
  const temperature = { param: "temperature", code: "unsupported_value" };
  refuseIf(model.thinks && (body.temperature ?? 1) !== 1, `Unsupported value: 'temperature' ${only}`, temperature);
  refuseParameter(model.thinks && "top_p" in body, "top_p");
  refuseParameter(!model.thinks && thinking, names.effort);
  const efforts = `with the '${model.id}' model. Supported values are: 'minimal', 'low', 'medium', and 'high'.`;
  const none = { param: names.effort, code: "unsupported_value" };
  refuseIf(model.mustThink && thinking === "off", `Unsupported value: 'none' is not supported ${efforts}`, none);
  const most = `This model supports at most ${model.output} completion tokens, whereas you provided ${longest}.`;
  refuseIf(longest > model.output, `max_tokens is too large: ${longest}. ${most}`, { param: "max_tokens" });
  refuseIf(images.length && !model.images, "Invalid content type. image_url is only supported by certain models.");
  tools.forEach(({ name, schema }, at) => {
    const pattern = "string does not match pattern. Expected a string that matches the pattern '^[a-zA-Z0-9_-]+$'.";
    refuseIf(!/^[\w-]{1,64}$/.test(name), `Invalid 'tools[${at}].name': ${pattern}`, { param: `tools[${at}].name` });
    const root = "schema must have type 'object' and not have 'oneOf'/'anyOf'/'allOf'/'enum'/'not' at the top level.";
    const details = { param: `tools[${at}].parameters`, code: "invalid_function_parameters" };
    refuseIf(!isPlainObject(schema), `Invalid schema for function '${name}': ${root}`, details);
  });
}

function checkChat(request, model) {
  const { body, turns, tools, tokens, thinking } = request;
  const sampling = "temperature top_p max_tokens max_completion_tokens reasoning_effort";
  refuseUnknown(body, `model messages stream stream_options tools tool_choice store prompt_cache_key ${sampling}`);
  refuseParameter(model.thinks && "max_tokens" in body, "max_tokens", " Use 'max_completion_tokens' instead.");
  refuseIf(
    model.toolsNeedResponses && tools.length && thinking !== "off",
    `Function tools with reasoning_effort are not supported for ${model.id} in /v1/chat/completions. ` +
      "To use function tools, use /v1/responses or set reasoning_effort to 'none'.",
    { param: "reasoning_effort" },
  );
  checkEither(request, model, { effort: "reasoning_effort" });
  checkResults(turns);
  refuseIf(
    tokens > model.window,
    `This model's maximum context length is ${model.window} tokens. However, your messages resulted in ${tokens} ` +
      "tokens. Please reduce the length of the messages.",
    { param: "messages", code: "context_length_exceeded" },
  );
}

function itemAsTurns(item) {
  if (item.type === "reasoning") return [];
  if (item.type === "function_call") return [{ role: "assistant", text: "", calls: [{ ...item, id: item.call_id }] }];
  if (item.type === "function_call_output") return [{ role: "tool", text: item.output, answers: item.call_id }];
  const allowed = item.role === "assistant" ? ["output_text", "refusal"] : ["input_text", "input_image"];
  const parts = typeof item.content === "string" ? [{ type: allowed[0], text: item.content }] : item.content;
  for (const { type } of parts) {
    refuseIf(!allowed.includes(type), `Invalid value: '${type}'. Supported values are: '${allowed.join("' and '")}'.`);
  }
  const images = parts.filter((part) => part.image_url).map((part) => imageAt(part.image_url));
  return [{ role: item.role, text: parts.map((part) => part.text ?? "").join(""), images }];
}

function checkItems(input) {
  input.forEach((item, at) => {
    const gone = `Item with id '${item.id}' not found. Items are not persisted when \`store\` is set to false.`;
    refuseIf(item.type === "reasoning" && item.encrypted_content !== signed(item.id), gone, { status: 404 });
    const partner = (type) => input.some((other) => other.type === type && other.call_id === item.call_id);
    const [isCall, isOutput] = [item.type === "function_call", item.type === "function_call_output"];
    refuseIf(isCall && !partner("function_call_output"), `No tool output found for function call ${item.call_id}.`);
    refuseIf(isOutput && !partner("function_call"), `No tool call found for function call output ${item.call_id}.`);
    const reasoning = item.id?.match(/^fc_(rs_\w+)-/)?.[1];
    refuseIf(
      reasoning && !input.slice(0, at).some((earlier) => earlier.id === reasoning),
      `Item '${item.id}' of type 'function_call' was provided without its required 'reasoning' item: '${reasoning}'.`,
    );
  });
}

const responses = {
  read(body) {
    const sampling = "temperature top_p max_output_tokens reasoning";
    refuseUnknown(body, `model instructions input stream store include tools tool_choice prompt_cache_key ${sampling}`);
    refuseUnknown(body.reasoning, "effort summary", "reasoning.");
    body.tools?.forEach((tool, at) => refuseUnknown(tool, "type name description parameters strict", `tools[${at}].`));
    return {
      system: body.instructions ?? "",
      turns: body.input.flatMap(itemAsTurns),
      tools: (body.tools ?? []).map(({ name, parameters }) => ({ name, schema: parameters })),
      longest: body.max_output_tokens,
      temperature: body.temperature,
      thinking: effort(body.reasoning?.effort),
    };
  },
  check(request, model) {
    const { body, longest, tokens } = request;
    checkEither(request, model, { effort: "reasoning.effort" });
    const encrypted = "Encrypted content is not supported with this model.";
    refuseIf(!model.thinks && body.include?.length, encrypted, { param: "include" });
    const verified = "Your organization must be verified to generate reasoning summaries.";
    const summary = { param: "reasoning.summary", code: "unsupported_value" };
    refuseIf(model.unverified && body.reasoning?.summary, verified, summary);
    const least = `integer below minimum value. Expected a value >= 16, but got ${longest} instead.`;
    refuseIf(longest < 16, `Invalid 'max_output_tokens': ${least}`, { param: "max_output_tokens" });
    checkItems(body.input);
    const tooLong = "Your input exceeds the context window of this model. Please adjust your input and try again.";
    refuseIf(tokens > model.window, tooLong, { param: "input", code: "context_length_exceeded" });
  },
  write({ text, calls, end }, { body, thinking, tokens }, model) {
    const [output, start] = [[], [event({ type: "response.created", response: { status: "in_progress" } })]];
    const add = (item, blanks, kind, whole) => {
      const at = { output_index: output.push(item) - 1 };
      const delta = (piece) => ({ type: `response.${kind}.delta`, ...at, item_id: item.id, delta: piece });
      const added = { type: "response.output_item.added", ...at, item: { ...item, ...blanks } };
      start.push(
        ...[added, ...halves(whole).map(delta), { type: "response.output_item.done", ...at, item }].map(event),
      );
    };
    const id = model.thinks && thinking !== "off" ? `rs_${body.input.length}` : "plain";
    if (id !== "plain") {
      const summary = body.reasoning?.summary ? [{ type: "summary_text", text: THOUGHT }] : [];
      const encrypted_content = body.include?.includes("reasoning.encrypted_content") ? signed(id) : undefined;
      const blanks = { summary: [], encrypted_content: undefined };
      add({ type: "reasoning", id, summary, encrypted_content }, blanks, "reasoning_summary_text", summary[0]?.text);
    }
    const status = end ? "incomplete" : "completed";
    const message = { type: "message", id: `msg_${body.input.length}`, role: "assistant", status };
    if (text) add({ ...message, content: [{ type: "output_text", text }] }, { content: [] }, "output_text", text);
    for (const call of calls) {
      const item = { ...call, type: "function_call", id: `fc_${id}-${call.id}`, call_id: call.id, status };
      add(item, { arguments: "" }, "function_call_arguments", call.arguments);
    }
    const usage = { input_tokens: tokens, output_tokens: 7 };
    const response = { status, output, usage, error: null, incomplete_details: end ? { reason: end } : null };
    const failure = { status: "failed", error: { code: "server_error", message: "The model failed." }, output };
    const last = end === "failed" ? failure : response;
    return { start, end: [event({ type: `response.${last.status}`, response: last })] };
  },
};

const list = ({ id }) => ({ object: "list", data: [{ id, object: "model", owned_by: "system" }] });

export const openai = {
  api: "openai",
  address: "/v1",
  error,
  admit,
  lists: { "/v1/models": list },
  wires: { "/v1/chat/completions": completions({ check: checkChat }), "/v1/responses": responses },
};

const azureChat = completions({ check: checkChat, first: [{ choices: [], prompt_filter_results: [] }] });

/** One deployment's address. It lists no models, and takes a bearer for a token of Entra's. */
export const azure = {
  api: "openai",
  address: "/openai/deployments/test-model?api-version=2024-10-21",
  error,
  admit(headers, url) {
    refuseIf(url.searchParams.get("api-version") !== "2024-10-21", "Resource not found", { status: 404 });
    const denied = "Access denied due to invalid subscription key or wrong API endpoint.";
    refuseIf(headers["api-key"] !== KEY, denied, { status: 401, code: "401" });
  },
  lists: { "/openai/models": list },
  wires: { "/openai/deployments/test-model/chat/completions": azureChat },
};

export const azureV1 = {
  ...azure,
  address: "/openai/v1/",
  admit: (headers) => headers["api-key"] === KEY || admit(headers),
  lists: { "/openai/v1/models": list },
  wires: { "/openai/v1/chat/completions": azureChat, "/openai/v1/responses": responses },
};
