import { Link, UserCheck } from "lucide-react";
import type { Acquaintance } from "../backend/commands";
import { Choice } from "../controls/Choice";

/** No workspace has this slug. */
export const byLink = "_link";

type RecipientProps = { namesakes: Acquaintance[]; via: string; onChange: (via: string) => void };

/** A name does not say who someone is, so an invitation is delivered only to a person who is picked here. */
export function Recipient({ namesakes, via, onChange }: RecipientProps) {
  const people = namesakes.map(({ name, workspace, workspace_name }) => ({
    value: workspace,
    icon: UserCheck,
    label: `${name} in ${workspace_name}`,
    description: "It goes to their list in Coterie",
  }));
  const link = { value: byLink, icon: Link, label: "Give me a link", description: "You pass it on to whom you mean" };
  return <Choice label="Who gets the invitation" value={via} onChange={onChange} options={[link, ...people]} />;
}
