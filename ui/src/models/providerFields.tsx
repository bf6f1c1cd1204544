import type { AddedProvider, Api } from "../backend/commands";
import { type Options, SelectField, TextField } from "../controls/Field";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";

const protocols: Options<Api> = [
  ["openai", "OpenAI-compatible"],
  ["anthropic", "Anthropic"],
  ["gemini", "Gemini"],
];

export const keyHint =
  "Kept encrypted with your account. It is never shown again, and never enters a shared workspace.";

export function ProtocolField(props: { value: Api; onChange: (api: Api) => void }) {
  return <SelectField label="Protocol" options={protocols} {...props} />;
}

type AddressFieldProps = { value: string; example?: string | null; onChange: (url: string) => void };

export function AddressField({ example, ...rest }: AddressFieldProps) {
  return (
    <TextField
      label="Address"
      type="url"
      dir="ltr"
      required
      placeholder={example ?? "https://"}
      hint={example && `Like ${example}`}
      {...rest}
    />
  );
}

export function tellTested({ name, models, warnings }: AddedProvider): void {
  if (warnings.length === 0) toast({ text: `${name} works, and offers ${counted(models.length, "model")}.` });
}
