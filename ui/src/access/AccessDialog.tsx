import { useState } from "react";
import type { ItemSummary, Outcome, ScopeKind } from "../backend/commands";
import { Choice } from "../controls/Choice";
import { confirm } from "../controls/confirm";
import { Dialog } from "../controls/Dialog";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { listed } from "../controls/wording";
import { caveats, perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { GrantForm, GrantRow } from "./Grants";
import { levels } from "./levels";

const options = Object.entries(levels).map(([value, level]) => ({ value: value as ScopeKind, ...level }));

export function AccessDialog({ item: opened }: { item: ItemSummary }) {
  const { id } = opened;
  const item = useData("item.show", { id, last: 0 }).data ?? opened;
  const { data: access, error } = useData("access.show", { id });
  const [told, setTold] = useState<string[]>([]);
  const tell = (outcome: Outcome | null) => setTold(caveats(outcome));
  const { icon: Icon, label, description } = levels[item.access];
  const isPrivate = item.access === "private";

  async function setLevel(next: ScopeKind) {
    const moves = next === "private" ? "It moves to your private area. " : "";
    const text = `${moves}Members may already have read it, and that cannot be taken back. It is hidden from them from now on.`;
    const question = { title: `Make “${titleOf(item)}” ${next}?`, text, accept: `Make it ${next}` };
    if (["restricted", "private"].includes(next) && !(await confirm(question))) return;
    tell(await perform("access.set", { id, access: next }, { quiet: true }));
  }

  return (
    <Dialog
      width="wide"
      title={`Access to “${titleOf(item)}”`}
      description={item.kind === "folder" && "It covers all that is in the folder, now and later."}
      onClose={closeDialog}
    >
      <FailureNote error={error} />
      {access?.manageable && !isPrivate ? (
        <>
          <Choice label="Access" value={access.own} options={options} onChange={setLevel} />
          {access.own !== item.access && <Notice>A folder around it is {label.toLowerCase()}, so it is too.</Notice>}
        </>
      ) : (
        <p className="flex gap-2">
          <Icon className="mt-0.5 text-soft" />
          <span>
            <span className="font-medium">{label}.</span> {description}.{" "}
            {access?.manageable
              ? "Not even admins can open it."
              : isPrivate
                ? "Only its owner can change that."
                : "Only an admin can change that."}
          </span>
        </p>
      )}
      {access && (access.manageable || access.grants.length > 0) && (
        <Section title="People and groups">
          {access.manageable && <GrantForm id={id} onChanged={tell} />}
          <ul aria-label="Grants" className="empty:hidden">
            {access.grants.map((grant) => (
              <GrantRow
                key={[grant.item.id, grant.is_group, grant.to].join()}
                grant={grant}
                inherited={grant.item.id !== id}
                manageable={access.manageable}
                onChanged={tell}
              />
            ))}
          </ul>
        </Section>
      )}
      {told.length > 0 && <Notice>{told.join(" ")}</Notice>}
      {access && (
        <dl className="caption grid grid-cols-[auto_1fr] gap-x-3 gap-y-1 border-t pt-3 wrap-anywhere">
          <dt className="font-medium">Can read</dt>
          <dd>{listed(access.readers)}</dd>
          <dt className="font-medium">Can write</dt>
          <dd>{listed(access.writers)}</dd>
        </dl>
      )}
    </Dialog>
  );
}
