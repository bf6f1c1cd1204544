import type { ProviderInfo } from "../backend/commands";
import { useData } from "../core/queries";
import { setSetting, type Settings, useSettings } from "../core/settings";

export type ModelChoice = { provider: string; model: string };

export function likeliest({ name: provider, chat_models: [model] }: ProviderInfo): ModelChoice | undefined {
  return model ? { provider, model } : undefined;
}

/** The model that the next message goes to: the last one chosen, or the only provider's likeliest. */
export function chosenModel(providers: ProviderInfo[], { provider, model }: Settings): ModelChoice | undefined {
  const usual = providers.find(({ name }) => name === provider);
  if (usual && typeof model === "string") return { provider: usual.name, model };
  const [only, ...others] = providers;
  return only && others.length === 0 ? likeliest(only) : undefined;
}

export function useChosenModel(): ModelChoice | undefined {
  return chosenModel(useData("provider.list", {}).data ?? [], useSettings());
}

export async function chooseModel({ provider, model }: ModelChoice): Promise<void> {
  await Promise.all([setSetting("provider", provider), setSetting("model", model)]);
}
