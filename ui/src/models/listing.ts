import type { ProviderInfo } from "../backend/commands";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform } from "../core/commands";

export async function listModels(name: string): Promise<void> {
  const found = await perform("provider.models", { name });
  if (found) toast({ text: `${name} offers ${counted(found.length, "model")}.` });
}

export function adviceWithoutModels({ local }: ProviderInfo): string {
  return local
    ? "Download one (for Ollama, run “ollama pull” with a model’s name), then refresh the list. Or type a model’s name in the picker."
    : "Type a model’s name in the picker. On Azure, that is the name of your deployment.";
}
