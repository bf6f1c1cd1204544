import type { PathKind } from "../backend/backend";
import { desktop } from "../backend/connection";
import { Button } from "../controls/Button";
import { TextField, type TextFieldProps } from "../controls/Field";

/** A path that can be typed, or chosen in the system's dialog. No such dialog picks both files and folders. */
export function PathField({ kinds = ["folder"], ...field }: TextFieldProps & { kinds?: PathKind[] }) {
  async function browse(kind: PathKind) {
    const path = await desktop?.pickPath(kind);
    if (path) field.onChange(path);
  }
  const buttons = kinds.map((kind) => (
    <Button key={kind} onClick={() => browse(kind)}>
      {kinds.length > 1 ? `Browse ${kind}s…` : "Browse…"}
    </Button>
  ));
  return <TextField required dir="ltr" beside={desktop && buttons} {...field} />;
}

/** Where a new file goes. */
export function DestinationField({ suggested, ...field }: TextFieldProps & { suggested: string }) {
  async function browse() {
    const path = await desktop?.pickDestination(suggested.replace(/[/\\]/g, "-"));
    if (path) field.onChange(path);
  }
  return <TextField required dir="ltr" beside={desktop && <Button onClick={browse}>Browse…</Button>} {...field} />;
}
