import { Check, RefreshCw, Settings2, Sparkles } from "lucide-react";
import type { ProviderInfo } from "../backend/commands";
import { Picker } from "../controls/Picker";
import { useData } from "../core/queries";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { type ModelChoice, useChosenModel } from "./choice";
import { adviceWithoutModels, listModels } from "./listing";

type ModelPickerProps = {
  title?: string;
  chosen: ModelChoice | undefined;
  onChoose: (choice: ModelChoice) => unknown;
  onClose?: () => void;
};

export function ModelPicker({ title, chosen, onChoose, onClose = closeDialog }: ModelPickerProps) {
  const providers = useData("provider.list", {}).data ?? [];
  const inUse = [chosen, useChosenModel()];
  // Not every provider lists all its models, so a name can be typed, and stays on offer while it is in use.
  const modelsOf = ({ name, chat_models }: ProviderInfo) => [
    ...new Set([...inUse.flatMap((choice) => (choice?.provider === name ? [choice.model] : [])), ...chat_models]),
  ];
  const offered = providers.map((info) => {
    const actions = modelsOf(info).map((model) => ({
      label: model,
      icon: chosen?.provider === info.name && chosen.model === model ? Check : Sparkles,
      run: () => onChoose({ provider: info.name, model }),
    }));
    return [info.name, actions] as const;
  });
  const bare = providers.filter(({ chat_models }) => chat_models.length === 0);
  const unlisted = (wanted: string) =>
    [...new Set([...bare, ...providers])]
      .filter((info) => wanted && !modelsOf(info).includes(wanted))
      .map(({ name: provider }) => ({
        label: `Use “${wanted}” from ${provider}`,
        icon: Sparkles,
        run: () => onChoose({ provider, model: wanted }),
      }));
  const upkeep = [
    ...bare.map(({ name }) => ({
      label: `Refresh the models of ${name}`,
      icon: RefreshCw,
      run: () => listModels(name),
    })),
    { label: "Manage providers", icon: Settings2, run: () => openDialog({ name: "settings", part: "models" }) },
  ];
  return (
    <Picker
      title={title ?? "Choose a model"}
      placeholder={title ? `${title}…` : "Find a model, or type its name…"}
      onClose={onClose}
      groups={(typed) => ({ ...Object.fromEntries(offered), "Something else": [...upkeep, ...unlisted(typed)] })}
      footnote={
        bare.length > 0 &&
        bare.map((provider) => (
          <p key={provider.name}>
            <bdi className="font-medium">{provider.name}</bdi> lists no models. {adviceWithoutModels(provider)}
          </p>
        ))
      }
    />
  );
}
