import { useMemo, useState } from "react";
import type { Sampling } from "../backend/commands";
import { named, SavingField, SelectField } from "../controls/Field";
import { FieldRow, Section } from "../controls/Form";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { SettingSwitch } from "../core/SettingSwitch";
import type { ModelChoice } from "./choice";
import { SamplingFields } from "./SamplingFields";

function EmbeddingModel() {
  const providers = useData("provider.list", {}).data ?? [];
  const saved = Object(useSettings().embedding_model) as Partial<ModelChoice>;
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

export function AssistantSettings() {
  const { sampling: saved } = useSettings();
  const sampling = useMemo(() => Object(saved) as Sampling, [saved]);
  return (
    <>
      <Section title="Titles and memory">
        <SettingSwitch
          name="model_titles"
          label="Let the model title conversations"
          description="Otherwise the title is the start of the first message."
        />
        <SettingSwitch
          name="memory"
          label="Remember facts"
          description="After each reply, the model notes what is worth keeping."
        />
        <SettingSwitch
          name="recall"
          unset
          label="Recall what is relevant"
          description="Adds matching facts, documents and contexts that everyone in the conversation may read."
        />
      </Section>
      <Section
        title="Recall by meaning"
        description="With an embedding model, recall also finds what is put in other words. Its provider is sent the text that is compared."
      >
        <EmbeddingModel />
      </Section>
      <Section title="Tools">
        <SettingSwitch
          name="chat_tools"
          label="Start conversations with Tools on"
          description="Each conversation then keeps its own choice."
        />
      </Section>
      <Section title="Sampling" description="For conversations that have no settings of their own.">
        <SamplingFields sampling={sampling} onSave={(next) => setSetting("sampling", next)} />
      </Section>
    </>
  );
}
