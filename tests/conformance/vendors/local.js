// llama.cpp and Ollama, as the real ones answer. Ollama cuts a long prompt without a word, which `isCut` records.
import { completions, THOUGHT } from "./completions.js";
import { image } from "./images.js";
import { halves, refuseIf } from "./rules.js";

export const llama = {
  api: "openai",
  address: "/v1",
  error: ({ status, message, details }) => ({
    error: { code: status, message, type: status === 500 ? "server_error" : "invalid_request_error", ...details },
  }),
  lists: {
    "/v1/models": ({ id, window, images }) => ({
      models: [{ name: id, model: id, capabilities: images ? ["completion", "multimodal"] : ["completion"] }],
      object: "list",
      data: [{ id, object: "model", owned_by: "llamacpp", meta: { n_ctx: window, n_ctx_train: 131_072 } }],
    }),
    "/props": ({ window, images, tools }) => ({
      default_generation_settings: { n_ctx: window },
      modalities: { vision: images, audio: false },
      chat_template_caps: { supports_tools: tools, supports_tool_calls: tools, supports_system_role: true },
    }),
  },
  wires: {
    "/v1/chat/completions": completions({
      thinking: ({ chat_template_kwargs: given }) =>
        given?.enable_thinking === false ? "off" : (given?.reasoning_effort ?? (given?.enable_thinking && "on")),
      thoughts: () => [{ reasoning_content: THOUGHT }],
      check({ turns, images, tokens }, model) {
        const hint = "hint: if this is unexpected, you may need to provide the mmproj";
        refuseIf(images.length && !model.images, `image input is not supported - ${hint}`, { status: 500 });
        // The check in Gemma's and Mistral's templates.
        const spoken = turns.filter((turn) => turn.role !== "tool" && !turn.calls);
        const isOutOfTurn = spoken.some((turn, at) => turn.role !== ["user", "assistant"][at % 2]);
        const alternate = "Conversation roles must alternate user/assistant/user/assistant/...";
        const failed = "Unable to generate parser for this template. Automatic parser generation failed:";
        refuseIf(isOutOfTurn, `${failed} \nError: Jinja Exception: ${alternate}`);
        refuseIf(
          tokens >= model.window,
          `request (${tokens} tokens) exceeds the available context size (${model.window} tokens), try increasing it`,
          { type: "exceed_context_size_error", n_prompt_tokens: tokens, n_ctx: model.window },
        );
      },
    }),
  },
};

const USUAL_WINDOW = 4096;

function checkOllama(request, model) {
  const { body, tools, images, tokens, thinking } = request;
  refuseIf(tools.length && !model.tools, `registry.ollama.ai/library/${model.id} does not support tools`);
  refuseIf(thinking && thinking !== "off" && !model.thinks, `"${model.id}" does not support thinking`);
  const properties = tools.flatMap(({ schema }) => Object.values(schema.properties ?? {}));
  const field = "ToolFunctionParameters.tools.function.parameters.properties of type api.ToolProperty";
  refuseIf(properties.includes(true), `json: cannot unmarshal bool into Go struct field ${field}`);
  refuseIf(model.images && images.some(({ type }) => type === "image/gif"), "image: unknown format", { status: 500 });
  const isTooLong = tokens > Math.min(body.options?.num_ctx ?? USUAL_WINDOW, model.window);
  refuseIf(isTooLong && body.truncate === false, "the input length exceeds the context length");
  request.isCut = isTooLong;
}

function ollamaTurn({ role, content = "", images = [], tool_calls: calls }) {
  refuseIf(
    typeof content !== "string",
    "json: cannot unmarshal array into Go struct field ChatRequest.messages.content",
  );
  const call = ({ function: { name, arguments: given } }) => {
    refuseIf(typeof given === "string", "Value looks like object, but can't find closing '}' symbol");
    return { name, arguments: JSON.stringify(given) };
  };
  return { role, text: content, images: images.map((data) => image(data)), calls: calls?.map(call) };
}

const ollamaChat = {
  type: "application/x-ndjson",
  check: checkOllama,
  read(body) {
    const turns = body.messages.map(ollamaTurn);
    return {
      system: turns[0]?.role === "system" ? turns.shift().text : "",
      turns,
      tools: (body.tools ?? []).map(({ function: { name, parameters } }) => ({ name, schema: parameters })),
      longest: body.options?.num_predict,
      temperature: body.options?.temperature,
      thinking: { false: "off", true: "on" }[body.think] ?? body.think,
    };
  },
  write({ text, calls, end = "stop" }, { tokens, thinking }, model) {
    const line = (message, more) =>
      `${JSON.stringify({ model: model.id, message: { role: "assistant", content: "", ...message }, done: false, ...more })}\n`;
    const call = ({ id, name, arguments: given }, index) => ({
      id,
      function: { index, name, arguments: JSON.parse(given) },
    });
    const messages = [
      ...(model.thinks && thinking !== "off" ? [{ thinking: THOUGHT }] : []),
      ...halves(text).map((content) => ({ content })),
      ...(calls.length ? [{ tool_calls: calls.map(call) }] : []),
    ];
    const counts = { prompt_eval_count: tokens, eval_count: 7 };
    return { start: messages.map((it) => line(it)), end: [line({}, { done: true, done_reason: end, ...counts })] };
  },
};

/** With `isNew`, it has no model yet. A model with a `remote_host` runs there, and Ollama only relays. */
export const ollama = {
  api: "openai",
  address: "/v1",
  error: ({ message }) => ({ error: message }),
  lists: {
    "/api/version": () => ({ version: "0.24.0" }),
    "/api/tags": ({ id, isNew, remote_host }) => ({ models: isNew ? [] : [{ name: id, model: id, remote_host }] }),
    "/v1/models": ({ id, isNew }) => ({ object: "list", data: isNew ? null : [{ id, owned_by: "library" }] }),
    "/api/show": ({ window, tools, images, thinks, remote_host }) => ({
      remote_host,
      capabilities: ["completion", tools && "tools", images && "vision", thinks && "thinking"].filter(Boolean),
      model_info: { "general.architecture": "llama", "llama.context_length": window },
    }),
  },
  wires: { "/api/chat": ollamaChat, "/v1/chat/completions": completions({ check: checkOllama }) },
};
