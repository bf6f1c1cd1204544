import type { SaveAgent } from "../backend/commands";
import { SavingField, SelectField } from "../controls/Field";
import { FieldGrid, Properties } from "../controls/Form";
import { Switch } from "../controls/Switch";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { Consent, ModelField, TargetField } from "./parts";

export function AgentSettings({ id, writable }: { id: string; writable: boolean }) {
  const { data: agent, error } = useData("agent.show", { id });
  if (!agent) return <FailureNote error={error} />;
  const save = (change: SaveAgent) => perform("agent.save", { id, ...change });
  const count = (name: "every" | "window" | "threshold", label: string) => (
    <SavingField
      label={label}
      type="number"
      min={0}
      value={String(agent[name])}
      onSave={(text) => save({ [name]: Math.abs(Math.round(Number(text))) })}
    />
  );
  return (
    <>
      <Consent automation={agent} />
      <Properties disabled={!writable}>
        <Switch
          label="Switched on"
          description="It reads along in this workspace’s chats, without delaying them."
          checked={agent.enabled}
          onChange={(enabled) => save({ enabled })}
        />
        <FieldGrid>
          <SelectField
            label="What it does"
            value={agent.action}
            onChange={(action) => save({ action })}
            options={[
              ["alert", "Raises alerts"],
              ["document", "Updates a note"],
            ]}
          />
          {agent.action === "alert" ? (
            count("threshold", "Alerts from rating")
          ) : (
            <TargetField automation={agent} none="Choose a note" onChange={(target) => save({ target })} />
          )}
          <ModelField automation={agent} onChange={(model) => save({ model })} />
          {count("every", "Replies between runs")}
          {count("window", "Messages it reads")}
        </FieldGrid>
      </Properties>
    </>
  );
}
