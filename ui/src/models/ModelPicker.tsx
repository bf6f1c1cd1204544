import { Check, Settings2, Sparkles } from "lucide-react";
import { Picker } from "../controls/Picker";
import { useData } from "../core/queries";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { chooseModel, useChosenModel } from "./choice";

export function ModelPicker() {
  const providers = useData("provider.list", {}).data ?? [];
  const chosen = useChosenModel();
  const offered = providers.map(({ name: provider, models }) => {
    const actions = models.map((model) => ({
      label: model,
      icon: chosen?.provider === provider && chosen.model === model ? Check : Sparkles,
      run: () => chooseModel({ provider, model }),
    }));
    return [provider, actions] as const;
  });
  // Not every provider lists all its models.
  const unlisted = (wanted: string) =>
    providers
      .filter(({ models }) => wanted && !models.includes(wanted))
      .map(({ name: provider }) => ({
        label: `Use “${wanted}” from ${provider}`,
        icon: Sparkles,
        run: () => chooseModel({ provider, model: wanted }),
      }));
  const manage = {
    label: "Manage providers",
    icon: Settings2,
    run: () => openDialog({ name: "settings", tab: "models" }),
  };
  return (
    <Picker
      title="Choose a model"
      placeholder="Find a model, or type its name…"
      onClose={closeDialog}
      groups={(typed) => ({ ...Object.fromEntries(offered), "Something else": [manage, ...unlisted(typed)] })}
    />
  );
}
