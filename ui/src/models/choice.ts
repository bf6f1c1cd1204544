import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";

export type ModelChoice = { provider: string; model: string };

/** The model that the next message goes to: the last one chosen, or the only one there is. */
export function useChosenModel(): ModelChoice | undefined {
  const providers = useData("provider.list", {}).data ?? [];
  const { provider, model } = useSettings();
  const usual = providers.find(({ name }) => name === provider);
  if (usual && typeof model === "string") return { provider: usual.name, model };
  const all = providers.flatMap(({ name, models }) => models.map((model) => ({ provider: name, model })));
  return all.length === 1 ? all[0] : undefined;
}

export async function chooseModel({ provider, model }: ModelChoice): Promise<void> {
  await Promise.all([setSetting("provider", provider), setSetting("model", model)]);
}
