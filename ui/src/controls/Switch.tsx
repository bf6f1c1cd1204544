import { Switch as Radix } from "radix-ui";
import { useId } from "react";

type SwitchProps = {
  label: string;
  description?: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
};

/** For what takes effect at once. A form that is submitted has checkboxes. */
export function Switch({ label, description, onChange, ...state }: SwitchProps) {
  const id = useId();
  return (
    <div className="flex items-center gap-6">
      <div className="min-w-0 flex-1">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {description && (
          <p id={`${id}-hint`} className="caption">
            {description}
          </p>
        )}
      </div>
      <Radix.Root
        id={id}
        aria-describedby={description && `${id}-hint`}
        onCheckedChange={onChange}
        className="h-5 w-9 shrink-0 rounded-full bg-edge p-0.5 outline-offset-2 disabled:opacity-50 aria-checked:bg-accent"
        {...state}
      >
        <Radix.Thumb className="block size-4 rounded-full bg-knob shadow-xs transition-transform data-[state=checked]:translate-x-4" />
      </Radix.Root>
    </div>
  );
}
