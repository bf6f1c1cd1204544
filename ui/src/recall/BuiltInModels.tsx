import { Download, Ellipsis, FolderOpen, Trash2 } from "lucide-react";
import { useState } from "react";
import type { EmbeddingModel } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Actions, Form } from "../controls/Form";
import { InView } from "../controls/InView";
import { type Action, Menu, MenuActions } from "../controls/Menu";
import { Badge, Row } from "../controls/Row";
import { useStore } from "../controls/store";
import { byteSize } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { PathField } from "../core/PathField";
import { useData } from "../core/queries";
import { install, installation } from "./installing";

async function remove({ name, active, bytes }: EmbeddingModel): Promise<void> {
  const text = `This frees ${byteSize(bytes)}.${active ? " Recall and search go on by words." : ""} You can install it again later.`;
  if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
    await perform("memory.model_remove", { name });
}

function ModelRow({ model, busy, onFolder }: { model: EmbeddingModel; busy: boolean; onFolder: () => void }) {
  const { name, about, bytes, installed, active } = model;
  const actions: Action[] = [
    { label: "Install from a folder", icon: FolderOpen, run: onFolder },
    ...(installed || active ? [{ label: "Remove", icon: Trash2, danger: true, run: () => remove(model) }] : []),
  ];
  return (
    <Row
      title={name}
      badge={active ? <Badge>In use</Badge> : model.default && <Badge>Recommended</Badge>}
      detail={`${about} ${byteSize(bytes)}`}
    >
      {!active && (
        <Button icon={installed ? undefined : Download} disabled={busy} onClick={() => install({ name })}>
          {installed ? "Use" : "Download"}
        </Button>
      )}
      <Menu trigger={<IconButton label={`Actions for ${name}`} icon={Ellipsis} disabled={busy} />}>
        <MenuActions actions={actions} />
      </Menu>
    </Row>
  );
}

function FolderForm({ name, busy, onDone }: { name: string; busy: boolean; onDone: () => void }) {
  const [from, setFrom] = useState("");
  return (
    <Form onSubmit={async () => (await install({ name, from: from.trim() })) && onDone()}>
      <PathField
        label="Folder with the model"
        hint={`It holds tokenizer.json and model.safetensors of ${name}. Nothing is downloaded.`}
        autoFocus
        value={from}
        onChange={setFrom}
      />
      {!busy && (
        <Actions>
          <Button onClick={onDone}>Cancel</Button>
          <Button type="submit" tone="primary">
            Install
          </Button>
        </Actions>
      )}
    </Form>
  );
}

export function BuiltInModels() {
  const { data: models, error } = useData("memory.model_list", {});
  const task = useStore(installation);
  const [copying, setCopying] = useState<string>();
  if (!models) return <FailureNote error={error} />;
  return (
    <>
      <ul aria-label="Models for meaning">
        {models.map((model) => (
          <ModelRow key={model.name} model={model} busy={task.pending} onFolder={() => setCopying(model.name)} />
        ))}
      </ul>
      {copying && <FolderForm key={copying} name={copying} busy={task.pending} onDone={() => setCopying(undefined)} />}
      {(task.pending || task.error) && (
        <InView>
          <TaskFeedback task={task} waiting="Installing the model…" amount={byteSize} />
        </InView>
      )}
    </>
  );
}
