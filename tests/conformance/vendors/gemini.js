// Gemini, and its imitation of chat completions. A model that has `budgetOnly` takes no thinking level.
import { checkResults, completions, THOUGHT } from "./completions.js";
import { image } from "./images.js";
import { event, halves, refuseIf, signed, unknown } from "./rules.js";
import { KEY } from "./server.js";

const error = ({ status, message }) => ({ error: { code: status, message, status: "INVALID_ARGUMENT" } });
const admit = (key) => refuseIf(key !== KEY, "API key not valid. Please pass a valid API key.");

function refuseUnknown(object, known) {
  const [name] = unknown(object, known);
  refuseIf(name, `Invalid JSON payload received. Unknown name "${name}": Cannot find field.`);
}

function checkEither({ turns, tools, images, tokens, thinking }, model, signatureOf) {
  refuseIf(thinking === "off" && model.mustThink, "Budget 0 is invalid. This model only works in thinking mode.");
  for (const { name } of tools) {
    refuseIf(!/^[a-z_][\w.:-]{0,63}$/i.test(name), "Invalid function name. Must start with a letter or an underscore.");
  }
  images.forEach(({ claimed }) => refuseIf(claimed === "image/gif", `Unsupported MIME type: ${claimed}`));
  const inLoop = turns.slice(turns.findLastIndex((turn) => turn.role === "user"));
  for (const [first] of inLoop.map((turn) => turn.calls ?? []).filter((calls) => model.thinks && calls.length)) {
    const missing = "Function call is missing a thought_signature in functionCall parts.";
    refuseIf(signatureOf(first) !== signed(first.name), missing);
  }
  const tooLong = `The input token count (${tokens}) exceeds the maximum number of tokens allowed (${model.window}).`;
  refuseIf(tokens > model.window, tooLong);
}

function turnOf({ role, parts = [] }) {
  refuseIf(!parts.length, "* GenerateContentRequest.contents.parts: contents.parts must not be empty.");
  const each = (name, read) => parts.filter((part) => part[name]).map((part) => read(part[name], part));
  const results = each("functionResponse", (result) => JSON.stringify(result.response));
  return {
    role: role === "model" ? "assistant" : results.length ? "tool" : role,
    text: [...results, ...each("text", (text, part) => (part.thought ? "" : text))].join(""),
    images: each("inlineData", ({ data, mimeType }) => image(data, mimeType)),
    calls: each("functionCall", ({ name, args }, sent) => ({ name, arguments: JSON.stringify(args), sent })),
    results: results.length,
  };
}

const generateContent = {
  read(body) {
    const { thinkingConfig, temperature, maxOutputTokens } = body.generationConfig ?? {};
    const { thinkingLevel: level, thinkingBudget: budget } = thinkingConfig ?? {};
    const declared = body.tools?.flatMap((tool) => tool.functionDeclarations) ?? [];
    return {
      system: body.systemInstruction?.parts.map((part) => part.text).join("") ?? "",
      turns: body.contents.map(turnOf),
      tools: declared.map((tool) => ({ name: tool.name, schema: tool.parametersJsonSchema ?? tool.parameters })),
      longest: maxOutputTokens,
      temperature,
      thinking: budget === 0 || /minimal/i.test(level) ? "off" : (level?.toLowerCase() ?? budget),
    };
  },
  check(request, model) {
    const { body, turns } = request;
    const config = body.generationConfig?.thinkingConfig;
    refuseUnknown(body, "systemInstruction contents tools toolConfig generationConfig safetySettings");
    refuseUnknown(body.generationConfig, "temperature topP topK maxOutputTokens thinkingConfig responseModalities");
    refuseUnknown(config, "includeThoughts thinkingLevel thinkingBudget");
    refuseIf(config && !model.thinks, "Thinking is not enabled for this model");
    refuseIf(config?.thinkingLevel && model.budgetOnly, "Thinking level is not supported for this model.");
    const both = "You can only set only one of thinking budget and thinking level.";
    refuseIf(config?.thinkingLevel && "thinkingBudget" in config, both);
    const range = `The thinking budget ${config?.thinkingBudget} is invalid. Please choose a value between 0 and 24576.`;
    refuseIf(config?.thinkingBudget > 24_576, range);
    const thoughts = "Thinking_config.include_thoughts is only enabled when thinking is enabled.";
    refuseIf(config?.includeThoughts && config.thinkingBudget === 0, `Unable to submit request because ${thoughts}`);
    const last = "Please ensure that multiturn requests end with a user role or a function response.";
    refuseIf(turns.at(-1).role === "assistant", last);
    const equal = "the number of function response parts is equal to the number of function call parts";
    turns.forEach((turn, at) =>
      refuseIf(turn.calls.length !== (turns[at + 1]?.results ?? 0), `Please ensure that ${equal}`),
    );
    checkEither(request, model, (call) => call.sent.thoughtSignature);
  },
  write({ text, calls, end = "STOP", parts = [] }, { body, tokens, thinking }) {
    const isShown = body.generationConfig?.thinkingConfig?.includeThoughts && thinking !== "off";
    const call = ({ name, arguments: given }, at) => ({
      functionCall: { name, args: JSON.parse(given) },
      thoughtSignature: at === 0 ? signed(name) : undefined,
    });
    const all = [
      ...(isShown ? [{ text: THOUGHT, thought: true }] : []),
      ...halves(text).map((piece) => ({ text: piece })),
      ...calls.map(call),
      ...parts,
    ];
    const chunk = (part, more) => ({ candidates: [{ content: { role: "model", parts: [part] }, ...more }] });
    const usageMetadata = { promptTokenCount: tokens, candidatesTokenCount: 7 };
    return {
      start: all.map((part) => event(chunk(part))),
      end: [event({ ...chunk({ text: "" }, { finishReason: end }), usageMetadata })],
    };
  },
};

const described = ({ id, window, output, thinks }) => ({
  name: `models/${id}`,
  inputTokenLimit: window,
  outputTokenLimit: output,
  thinking: thinks || undefined,
  supportedGenerationMethods: ["generateContent", "countTokens"],
});

const cannotChat = [
  { name: "models/embedder", inputTokenLimit: 2048, supportedGenerationMethods: ["embedContent"] },
  { name: "models/painter", inputTokenLimit: 480, supportedGenerationMethods: ["predict"] },
];

export const gemini = {
  api: "gemini",
  address: "",
  error,
  admit: (headers) => admit(headers["x-goog-api-key"]),
  lists: {
    "/v1beta/models": (model) => ({ models: [described(model), ...cannotChat] }),
    "/v1beta/models/test-model": described,
  },
  wires: { "/v1beta/models/test-model:streamGenerateContent": generateContent },
};

export const geminiCompatible = {
  api: "openai",
  address: "/v1beta/openai/",
  error: (refusal) => [error(refusal)],
  admit: (headers) => admit(headers.authorization?.slice("Bearer ".length)),
  lists: {
    "/v1beta/openai/models": ({ id }) => ({ object: "list", data: [{ id: `models/${id}`, owned_by: "google" }] }),
  },
  wires: {
    "/v1beta/openai/chat/completions": completions({
      callsEnd: "stop",
      call: ({ id, ...call }, at) => {
        const extra_content = at === 0 ? { google: { thought_signature: signed(call.name) } } : undefined;
        return [{ id, type: "function", function: call, extra_content }];
      },
      check(request, model) {
        const sampling = "temperature top_p max_tokens max_completion_tokens reasoning_effort";
        refuseUnknown(request.body, `model messages stream stream_options tools tool_choice extra_body ${sampling}`);
        checkResults(request.turns);
        checkEither(request, model, (call) => call.sent.extra_content?.google.thought_signature);
      },
    }),
  },
};
