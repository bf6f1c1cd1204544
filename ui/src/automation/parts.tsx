import { useId } from "react";
import type { Agent, Routine } from "../backend/commands";
import { Button } from "../controls/Button";
import { named, SavingField, SelectField } from "../controls/Field";
import { Notice } from "../controls/Notice";
import { listed } from "../controls/wording";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { JobView } from "./JobView";

type Props = { automation: Agent | Routine };

/** What a routine would give the model to read, beyond its own steps. */
function Reach({ routine: { contexts, tools } }: { routine: Routine }) {
  return (
    <>
      {contexts.length > 0 && (
        <p className="mt-1">
          It sends <bdi>{listed(contexts.map((item) => `“${titleOf(item)}”`))}</bdi> to your model’s provider.
        </p>
      )}
      {tools && <p className="mt-1">It lets the model search and read this workspace.</p>}
    </>
  );
}

export function Consent({ automation }: Props) {
  const { id, digest, agreed } = automation;
  if (agreed) return null;
  return (
    <div className="mb-3">
      <Notice
        tone="warn"
        actions={<Button onClick={() => perform("automation.agree", { id, digest })}>Agree to this version</Button>}
      >
        Someone else wrote or changed this. It will not spend your key until you have read it and agreed.
        {"tools" in automation && <Reach routine={automation} />}
      </Notice>
    </div>
  );
}

export function ModelField({
  automation: { model },
  onChange,
}: Props & { onChange: (model: string) => Promise<unknown> }) {
  const providers = useData("provider.list", {}).data ?? [];
  const models = providers.flatMap((provider) => provider.models);
  const suggestions = useId();
  if (providers.some((provider) => provider.models.length === 0))
    return (
      <SavingField
        label="Model"
        placeholder="The one in use"
        list={suggestions}
        value={model ?? ""}
        onSave={(name) => onChange(name.trim())}
        beside={
          <datalist id={suggestions}>
            {named(models).map(([name]) => (
              <option key={name} value={name} />
            ))}
          </datalist>
        }
      />
    );
  return (
    <SelectField
      label="Model"
      value={model ?? ""}
      onChange={onChange}
      options={[["", "The one in use"], ...named(models, model)]}
    />
  );
}

type TargetFieldProps = Props & { conversations?: boolean; none: string; onChange: (id: string) => unknown };

const mostTargets = 200;

export function TargetField({ automation: { target }, conversations = false, none, onChange }: TargetFieldProps) {
  const recent = { archived: false, limit: mostTargets };
  const offered = [
    useData("item.list", { kind: "document", ...recent }).data,
    useData("item.list", { kind: "context", ...recent }).data,
    useData("item.list", { kind: "conversation", ...recent }, { enabled: conversations }).data?.filter(
      () => conversations,
    ),
  ].flatMap((items = []) => items.filter(({ id, writable }) => writable && id !== target?.id));
  const options = [...(target ? [target] : []), ...offered].map((item) => [item.id, titleOf(item)] as const);
  return (
    <SelectField label="Writes to" value={target?.id ?? ""} onChange={onChange} options={[["", none], ...options]} />
  );
}

export function RecentRuns({ id }: { id: string }) {
  const jobs = useData("job.list", { item: id, limit: 10 }).data ?? [];
  if (jobs.length === 0) return null;
  return (
    <section aria-label="Recent runs" className="pb-10">
      <h3 className="border-b pb-2 font-semibold">Recent runs</h3>
      {jobs.map((job) => (
        <JobView key={job.id} job={job} />
      ))}
    </section>
  );
}
