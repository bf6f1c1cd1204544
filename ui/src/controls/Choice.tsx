import type { LucideIcon } from "lucide-react";
import { RadioGroup } from "radix-ui";

export type Option<T> = { value: T; label: string; icon: LucideIcon; description?: string };
type ChoiceProps<T> = { label: string; value: T | undefined; options: Option<T>[]; onChange: (value: T) => void };

/** A few alternatives, shown as cards. */
export function Choice<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <RadioGroup.Root
      aria-label={label}
      value={value ?? null}
      onValueChange={(chosen) => onChange(chosen as T)}
      className={`grid gap-2 ${options.length % 2 ? "auto-cols-fr grid-flow-col" : "grid-cols-2"}`}
    >
      {options.map(({ icon: Icon, ...option }) => (
        <RadioGroup.Item
          key={option.value}
          value={option.value}
          className="flex flex-col gap-0.5 rounded-lg border border-edge px-3 py-2 text-start hover:bg-hover aria-checked:border-accent aria-checked:bg-tint"
        >
          <span className="flex items-center gap-2 font-medium">
            <Icon />
            {option.label}
          </span>
          {option.description && <span className="caption">{option.description}</span>}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
