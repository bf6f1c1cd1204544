import { Brain, Plus, Tag, Trash2 } from "lucide-react";
import { useState } from "react";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { InlineField } from "../controls/Field";
import { MeasuredList } from "../controls/MeasuredList";
import { EmptyState } from "../controls/Notice";
import { ContentPane, ListPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { VirtualList } from "../controls/VirtualList";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { kindOf } from "../core/kinds";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { useWorkspace } from "../core/workspace";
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
  const chosen = entities.findIndex(({ name }) => name === picked);
  const entity = entities[chosen]?.name;
  const { data: facts, error } = useData("memory.list", { entity }, { keepPrevious: true });
  return (
    <>
      <ListPane label="Subjects">
        <PaneHeader>
          <PaneTitle>Memory</PaneTitle>
        </PaneHeader>
        <VirtualList
          label="Subjects"
          count={entities.length + 1}
          rowHeight={34}
          chosen={chosen + 1}
          onChoose={(index) => setPicked(entities[index - 1]?.name)}
        >
          {(index) => (
            <div className="flex items-center gap-2">
              {index === 0 ? <Brain className="text-soft" /> : <Tag className="text-soft" />}
              <bdi className="truncate font-medium">{entities[index - 1]?.name ?? "All facts"}</bdi>
              <span className="caption ml-auto tabular-nums">{entities[index - 1]?.facts}</span>
            </div>
          )}
        </VirtualList>
      </ListPane>
      <ContentPane label="Facts">
        <PaneHeader>
          {entity && rights.write ? (
            <EntityControls key={entity} name={entity} onRenamed={setPicked} />
          ) : (
            <PaneTitle>{entity ?? "All facts"}</PaneTitle>
          )}
          {rights.write && <IconButton label="Add a fact" icon={Plus} onClick={() => setAdding(true)} />}
        </PaneHeader>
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
    </>
  );
}
