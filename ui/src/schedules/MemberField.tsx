import { named, SelectField } from "../controls/Field";
import { useMembers, useWorkspace } from "../core/workspace";

type MemberFieldProps = { label: string; value: string | null; onChange: (name: string) => unknown };

/** Shows nothing in the personal workspace, where there is no one to choose. */
export function MemberField({ label, value, onChange }: MemberFieldProps) {
  const { personal, me } = useWorkspace();
  const names = useMembers().map(({ name }) => name);
  return (
    !personal && <SelectField label={label} value={value ?? me} onChange={onChange} options={named(names, value)} />
  );
}
