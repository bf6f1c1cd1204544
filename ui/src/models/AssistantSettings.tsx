import { useMemo } from "react";
import type { Sampling } from "../backend/commands";
import { Section } from "../controls/Form";
import { setSetting, useSettings } from "../core/settings";
import { SettingSwitch } from "../core/SettingSwitch";
import { SamplingFields } from "./SamplingFields";

export function AssistantSettings() {
  const { sampling: saved } = useSettings();
  const sampling = useMemo(() => Object(saved) as Sampling, [saved]);
  return (
    <>
      <Section title="Titles and memory">
        <SettingSwitch
          name="model_titles"
          label="Let the model title chats"
          description="Otherwise the title is the start of the first message."
        />
        <SettingSwitch
          name="memory"
          label="Remember facts"
          description="After each reply, the model notes what is worth keeping."
        />
      </Section>
      <Section title="Tools">
        <SettingSwitch
          name="chat_tools"
          label="Start chats with Tools on"
          description="Each chat then keeps its own choice."
        />
      </Section>
      <Section title="Sampling" description="For chats that have no settings of their own.">
        <SamplingFields sampling={sampling} onSave={(next) => setSetting("sampling", next)} />
      </Section>
    </>
  );
}
