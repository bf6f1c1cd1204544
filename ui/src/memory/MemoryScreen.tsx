import { Brain, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { InlineField, Select } from "../controls/Field";
import { MeasuredList } from "../controls/MeasuredList";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader } from "../controls/Pane";

import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { kindOf } from "../core/kinds";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { useWorkspace } from "../core/workspace";
import { SectionTabs } from "../navigation/SectionTabs";
import { assistantTabs } from "../navigation/sections";
import { FactForm } from "./FactForm";
import { FactView } from "./FactView";

function EntityControls({ name, onRenamed }: { name: string; onRenamed: (name: string) => void }) {
  async function rename(typed: string) {
    const renamed = typed.trim() && (await perform("memory.rename_entity", { name, new_name: typed.trim() }));
    if (renamed) onRenamed(typed.trim());
    return renamed;
  }
  async function remove() {
    const question = {
      title: `Remove “${name}”?`,
      text: "It is taken off its facts, which stay.",
      accept: "Remove",
      danger: true,
    };
    if (await confirm(question)) await perform("memory.rename_entity", { name });
  }
  return (
    <>
      <InlineField
        label="Name of the subject"
        className="-ml-2 h-8 flex-1 rounded-md px-2 font-semibold hover:bg-hover"
        value={name}
        onSave={rename}
      />
      <IconButton label={`Remove ${name}`} icon={Trash2} onClick={remove} />
    </>
  );
}

export function MemoryScreen() {
  const { rights } = useWorkspace();
  const remembering = useSettings().memory === true;
  const entities = useData("memory.entities", {}).data ?? [];
  const [picked, setPicked] = useState<string>();
  const [adding, setAdding] = useState(false);
  const entity = entities.find(({ name }) => name === picked)?.name;
  const { data: facts, error } = useData("memory.list", { entity }, { keepPrevious: true });
  return (
    <ContentPane label="Memory">
      <PaneHeader>
        <SectionTabs title="Assistant" tabs={assistantTabs} />
        {entities.length > 0 && (
          <Select
            aria-label="Subject"
            className="mr-1 max-w-48"
            value={entity ?? ""}
            onChange={setPicked}
            options={[["", "All facts"], ...entities.map(({ name, facts }) => [name, `${name} (${facts})`] as const)]}
          />
        )}
        {rights.write && <IconButton label="Add a fact" icon={Plus} onClick={() => setAdding(true)} />}
      </PaneHeader>
      {entity && rights.write && (
        <div className="column flex shrink-0 items-center gap-1 pt-3">
          <EntityControls key={entity} name={entity} onRenamed={setPicked} />
        </div>
      )}
      <FailureNote error={error} />
      {adding && (
        <div className="column">
          <FactForm fact={{ entities: entity ? [entity] : [] }} onDone={() => setAdding(false)} />
        </div>
      )}
      {facts?.length === 0 && !adding && (
        <EmptyState icon={Brain} title="Nothing is remembered yet" text={kindOf("fact").purpose}>
          {rights.write && !remembering && (
            <Button onClick={() => setSetting("memory", true)}>Remember from now on</Button>
          )}
          {rights.write && (
            <Button icon={Plus} onClick={() => setAdding(true)}>
              Write one
            </Button>
          )}
        </EmptyState>
      )}
      {!!facts?.length && (
        <MeasuredList label="Facts" entries={facts}>
          {(fact) => <FactView fact={fact} />}
        </MeasuredList>
      )}
    </ContentPane>
  );
}
