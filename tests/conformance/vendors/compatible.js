// Hosted services that imitate chat completions, each in its own way.
import { checkResults, completions, effort, THOUGHT } from "./completions.js";
import { admit, error } from "./openai.js";
import { halves, refuseIf, signed, unknown } from "./rules.js";

function service(address, list, wire, own) {
  const routes = {
    lists: { [`${address}/models`]: list },
    wires: { [`${address}/chat/completions`]: completions(wire) },
  };
  return { api: "openai", address, error, admit, ...routes, ...own };
}

export const deepseek = service(
  "/v1",
  ({ id }) => ({ object: "list", data: [{ id, object: "model", owned_by: "deepseek" }] }),
  {
    thinking: (body) => (body.thinking?.type === "disabled" ? "off" : body.reasoning_effort),
    thoughts: () => halves(THOUGHT).map((piece) => ({ content: null, reasoning_content: piece })),
    check({ body, turns, images, tokens, longest = 0, thinking }, model) {
      const unread = "Failed to deserialize the JSON body into the target type";
      const efforts = "unknown variant `none`, expected one of `high`, `low`, `medium`, `max`, `xhigh`";
      refuseIf(body.reasoning_effort === "none", `${unread}: reasoning_effort: ${efforts}`);
      refuseIf(images.length, `${unread}: messages[0]: unknown variant \`image_url\`, expected \`text\``);
      const range = `Invalid max_tokens value, the valid range of max_tokens is [1, ${model.output}]`;
      refuseIf(longest > model.output, range);
      const isForgotten = thinking !== "off" && turns.some((it) => it.calls && it.sent.reasoning_content !== THOUGHT);
      refuseIf(isForgotten, "The `reasoning_content` in the thinking mode must be passed back to the API.");
      checkResults(turns);
      refuseIf(
        tokens + longest > model.window,
        `This model's maximum context length is ${model.window} tokens. However, you requested ${tokens + longest} ` +
          `tokens (${tokens} in the messages, ${longest} in the completion). Please reduce the length of the messages.`,
      );
    },
  },
);

function forbid(object, known, ...within) {
  const [name] = unknown(object, known);
  const detail = [{ type: "extra_forbidden", loc: ["body", ...within, name], msg: "Extra inputs are not permitted" }];
  refuseIf(name, `Extra input: ${name}`, { status: 422, message: { detail } });
}

export const mistral = service(
  "/v1",
  ({ id, window, tools, images, thinks }) => {
    const capabilities = { completion_chat: true, function_calling: tools, vision: images, reasoning: thinks };
    return { object: "list", data: [{ id, owned_by: "mistralai", max_context_length: window, capabilities }] };
  },
  {
    thoughts: () => [{ content: [{ type: "thinking", thinking: [{ type: "text", text: THOUGHT }] }] }],
    words: (text, at) => ({ content: at === 0 ? [{ type: "text", text }] : text }),
    check({ body, turns, images, tokens }, model) {
      const sampling = "temperature top_p max_tokens reasoning_effort";
      forbid(body, `model messages stream stream_options tools tool_choice prompt_cache_key ${sampling}`);
      body.messages.forEach((it, at) =>
        forbid(it, "role content tool_calls tool_call_id name", "messages", at, it.role),
      );
      const given = body.reasoning_effort;
      refuseIf(given && !model.thinks, "reasoning_effort is not enabled for this model");
      const efforts = `reasoning_effort ${given} is not supported for this model, supported values: ['high', 'none']`;
      refuseIf(given && !["high", "none"].includes(given), efforts);
      refuseIf(images.length && !model.images, "Image input is not enabled for this model");
      const last = "Expected last role User or Tool (or Assistant with prefix True) for serving but got assistant";
      refuseIf(turns.at(-1).role === "assistant", last);
      turns.forEach(({ role, text, calls = [] }, at) => {
        refuseIf(role === "user" && turns[at - 1]?.role === "tool", "Unexpected role 'user' after role 'tool'");
        const empty = "Assistant message must have either content or tool_calls, but not none.";
        refuseIf(role === "assistant" && !text && !calls.length, empty);
        const form = "but must be a-z, A-Z, 0-9, with a length of 9.";
        calls.forEach(({ id }) => refuseIf(!/^[a-z\d]{9}$/i.test(id), `Tool call id was ${id} ${form}`));
      });
      checkResults(turns);
      const tooLarge = `too large for model with ${model.window} maximum context length`;
      refuseIf(tokens > model.window, `Prompt contains ${tokens} tokens and 0 draft tokens, ${tooLarge}`);
    },
  },
  { error: ({ message, details }) => ({ object: "error", message, type: "invalid_request_error", ...details }) },
);

/** What the model's own vendor refuses comes wrapped. */
function upstream(isWrong, message) {
  const raw = JSON.stringify({ type: "error", error: { type: "invalid_request_error", message } });
  refuseIf(isWrong, "Provider returned error", { metadata: { raw, provider_name: "Anthropic" } });
}

const detail = { type: "reasoning.text", format: "anthropic-claude-v1", index: 0 };

export const openrouter = service(
  "/api/v1",
  ({ id, window, output, tools, images, thinks }) => {
    const listed = {
      id,
      context_length: window,
      architecture: { input_modalities: images ? ["text", "image"] : ["text"], output_modalities: ["text"] },
      top_provider: { context_length: window, max_completion_tokens: output },
      supported_parameters: ["max_tokens", "temperature", "top_p", tools && "tools", thinks && "reasoning"],
    };
    return { data: [{ ...listed, supported_parameters: listed.supported_parameters.filter(Boolean) }] };
  },
  {
    thinking: ({ reasoning, reasoning_effort }) =>
      reasoning?.enabled === false ? "off" : effort(reasoning?.effort ?? reasoning_effort),
    thoughts: () => [
      ...halves(THOUGHT).map((text) => ({ reasoning: text, reasoning_details: [{ ...detail, text }] })),
      { reasoning: null, reasoning_details: [{ ...detail, signature: signed(THOUGHT) }] },
    ],
    check({ turns, tools, images, tokens, longest = 0, thinking }, model) {
      refuseIf(tools.length && !model.tools, "No endpoints found that support tool use.", { status: 404 });
      refuseIf(images.length && !model.images, "No endpoints found that support image input", { status: 404 });
      const mandatory = "Reasoning is mandatory for this endpoint and cannot be disabled.";
      refuseIf(thinking === "off" && model.mustThink, mandatory);
      const inLoop = turns.slice(turns.findLastIndex((turn) => turn.role === "user")).filter((turn) => turn.calls);
      for (const { sent } of model.thinks && thinking !== "off" ? inLoop : []) {
        const isWhole = sent.reasoning_details?.some((it) => it.signature === signed(it.text ?? ""));
        upstream(!isWhole, "messages.1.content.0: Invalid `signature` in `thinking` block");
      }
      checkResults(turns);
      refuseIf(
        tokens + longest > model.window,
        `This endpoint's maximum context length is ${model.window} tokens. However, you requested about ` +
          `${tokens + longest} tokens (${tokens} of text input, ${longest} in the output).`,
      );
    },
  },
  {
    model: { id: "anthropic/test-model" },
    error: ({ status, message, details }) => ({ error: { code: status, message, metadata: details.metadata } }),
  },
);

export const together = service("/v1", ({ id, window }) => [{ id, type: "chat", context_length: window }], {
  thinking: (body) => (body.reasoning?.enabled === false ? "off" : effort(body.reasoning_effort)),
  thoughts: () => [{ reasoning: THOUGHT }],
  check({ turns, tokens, longest = 1 }, { window }) {
    checkResults(turns);
    refuseIf(
      tokens + longest > window,
      `Input validation error: \`inputs\` tokens + \`max_new_tokens\` must be <= ${window}. ` +
        `Given: ${tokens} \`inputs\` tokens and ${longest} \`max_new_tokens\``,
    );
  },
});
