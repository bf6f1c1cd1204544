import { useState } from "react";
import { named, SavingField, SelectField } from "../controls/Field";
import { FieldRow } from "../controls/Form";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";

export function ProviderEmbeddings() {
  const providers = useData("provider.list", {}).data ?? [];
  const saved = Object(useSettings().embedding_model) as { provider?: string; model?: string };
  const [picked, setPicked] = useState<string>();
  const provider = picked ?? saved.provider ?? "";
  const save = (provider: string, model = "") =>
    setSetting("embedding_model", provider && model ? { provider, model } : null);
  return (
    <FieldRow>
      <SelectField
        label="Embedding provider"
        value={provider}
        onChange={(next) => {
          setPicked(next);
          void save(next, saved.model);
        }}
        options={[
          ["", "None"],
          ...named(
            providers.map(({ name }) => name),
            provider,
          ),
        ]}
      />
      <SavingField
        label="Embedding model"
        disabled={!provider}
        placeholder="text-embedding-3-small"
        value={saved.model ?? ""}
        onSave={(model) => save(provider, model.trim())}
      />
    </FieldRow>
  );
}
