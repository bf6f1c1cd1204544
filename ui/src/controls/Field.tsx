import { ChevronDown } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";
import { useCommitted } from "./useCommitted";

export const boxStyle =
  "w-full min-w-0 rounded-lg border border-edge bg-canvas px-2.5 disabled:opacity-60 aria-invalid:border-danger";

/** A webview may keep form history and learnt spellings on disk, unencrypted. */
export const unremembered = { autoComplete: "off", autoCorrect: "off", autoCapitalize: "off", spellCheck: false };

type Described = { id: string; "aria-describedby"?: string };
type Labelling = { label: string; hint?: ReactNode };
type Valued<Props, T = string> = Omit<Props, "value" | "onChange"> & { value: T; onChange: (value: T) => void };

export function Labelled({ label, hint, children }: Labelling & { children: (control: Described) => ReactNode }) {
  const id = useId();
  return (
    <div className="flex min-w-0 flex-1 flex-col gap-1.5">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <div className="flex gap-2">{children({ id, "aria-describedby": hint ? `${id}-hint` : undefined })}</div>
      {hint && (
        <p id={`${id}-hint`} className="caption">
          {hint}
        </p>
      )}
    </div>
  );
}

export type TextFieldProps = Valued<ComponentProps<"input">> & Labelling & { beside?: ReactNode };

export function TextField({ label, hint, beside, onChange, ...rest }: TextFieldProps) {
  return (
    <Labelled label={label} hint={hint}>
      {(control) => (
        <>
          <input
            dir="auto"
            className={`${boxStyle} h-8`}
            onChange={(event) => onChange(event.target.value)}
            {...unremembered}
            {...control}
            {...rest}
          />
          {beside}
        </>
      )}
    </Labelled>
  );
}

type SavingFieldProps = Omit<TextFieldProps, "onChange"> & { onSave: (text: string) => Promise<unknown> };

/** A field outside any form, which saves itself. */
export function SavingField({ value, onSave, ...rest }: SavingFieldProps) {
  return <TextField {...rest} {...useCommitted(value, onSave)} />;
}

type InlineFieldProps = ComponentProps<"input"> & Pick<SavingFieldProps, "label" | "value" | "onSave">;

/** The same with no frame, where the text around it says what it is. */
export function InlineField({ label, value, onSave, className = "", ...rest }: InlineFieldProps) {
  const { onChange, ...committed } = useCommitted(value, onSave);
  return (
    <input
      aria-label={label}
      dir="auto"
      className={`min-w-0 truncate ${className}`}
      onChange={(event) => onChange(event.target.value)}
      {...unremembered}
      {...committed}
      {...rest}
    />
  );
}

export function TextArea({ label, hint, onChange, ...rest }: Valued<ComponentProps<"textarea">> & Labelling) {
  return (
    <Labelled label={label} hint={hint}>
      {(control) => (
        <textarea
          dir="auto"
          rows={3}
          className={`${boxStyle} resize-none py-1.5`}
          onChange={(event) => onChange(event.target.value)}
          {...unremembered}
          {...control}
          {...rest}
        />
      )}
    </Labelled>
  );
}

export type Options<T extends string> = ReadonlyArray<readonly [value: T, label: string]>;
type SelectProps<T extends string> = Valued<ComponentProps<"select">, T> & { options: Options<T> };

export function Select<T extends string>({ options, onChange, className = "", ...rest }: SelectProps<T>) {
  return (
    <span className={`relative inline-flex items-center ${className}`}>
      <select
        className={`${boxStyle} h-8 appearance-none truncate pr-7`}
        onChange={(event) => onChange(event.target.value as T)}
        {...rest}
      >
        {options.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown className="pointer-events-none absolute right-2 size-3.5 text-soft" />
    </span>
  );
}

/** Options that are their own labels. A `chosen` one that is no longer on offer stays in view. */
export function named(names: string[], chosen?: string | null): Options<string> {
  return [...new Set(chosen ? [...names, chosen] : names)].map((name) => [name, name]);
}

export function SelectField<T extends string>({ label, hint, ...rest }: SelectProps<T> & Labelling) {
  return (
    <Labelled label={label} hint={hint}>
      {(control) => <Select className="w-full" {...control} {...rest} />}
    </Labelled>
  );
}

type CheckboxProps = { label: string; checked: boolean; onChange: (checked: boolean) => void };

export function Checkbox({ label, checked, onChange }: CheckboxProps) {
  return (
    <label className="flex items-center gap-2">
      <input
        type="checkbox"
        className="size-3.5 shrink-0 accent-accent"
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}
