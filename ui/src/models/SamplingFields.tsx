import type { Sampling } from "../backend/commands";
import { SavingField } from "../controls/Field";
import { useRevising } from "../controls/useRevising";
import { ThinkingField } from "./Thinking";

const fields = [
  { key: "temperature", label: "Temperature", step: 0.1, hint: "Higher is more varied." },
  { key: "top_p", label: "Top P", step: 0.05, hint: "Lower keeps to likelier words." },
  { key: "max_tokens", label: "Longest reply", step: 1, hint: "In tokens." },
  { key: "window", label: "Context window", step: 1, hint: "In tokens. Longer histories are trimmed." },
] as const;

type SamplingFieldsProps = { sampling: Sampling; onSave: (sampling: Sampling) => Promise<unknown> };

export function SamplingFields({ sampling, onSave }: SamplingFieldsProps) {
  const change = useRevising(sampling, onSave);
  return (
    <div className="grid grid-cols-2 gap-3">
      <div className="col-span-2">
        <ThinkingField level={sampling.thinking} onChange={(thinking) => change({ thinking })} />
      </div>
      {fields.map(({ key, ...field }) => (
        <SavingField
          key={key}
          type="number"
          min={0}
          placeholder="Default"
          value={String(sampling[key] ?? "")}
          onSave={(text) => change({ [key]: text === "" ? null : Number(text) })}
          {...field}
        />
      ))}
    </div>
  );
}
