import { useState } from "react";
import type { ItemSummary } from "../backend/commands";
import type { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { TextField } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { kindOf } from "../core/kinds";
import { closeDialog } from "../navigation/dialogs";
import { show } from "../navigation/route";

type NameDialogProps = {
  title: string;
  initial?: string;
  accept: string;
  task: { pending: boolean; error: Failure | null };
  /** Gives nothing if it has failed. */
  onSave: (name: string) => Promise<unknown>;
};

function NameDialog({ title, initial = "", accept, task, onSave }: NameDialogProps) {
  const [name, setName] = useState(initial);
  return (
    <Dialog width="narrow" title={title} onClose={closeDialog}>
      <Form onSubmit={async () => (await onSave(name.trim())) && closeDialog()}>
        <TextField
          label="Name"
          required
          autoFocus
          onFocus={({ target }) => target.select()}
          value={name}
          onChange={setName}
        />
        <FailureNote error={task.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={task.pending}>
            {accept}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

export function FolderDialog({ parent }: { parent?: string }) {
  const add = useCommand("item.add");
  async function make(title: string) {
    const saved = await add.run({ kind: "folder", title, parent });
    if (saved) show({ type: "folder", value: saved.id });
    return saved;
  }
  return <NameDialog title="New folder" accept="Create folder" task={add} onSave={make} />;
}

export function RenameDialog({ item: { id, kind, title } }: { item: ItemSummary }) {
  const edit = useCommand("item.edit");
  return (
    <NameDialog
      title={`Rename ${kindOf(kind).name}`}
      initial={title}
      accept="Rename"
      task={edit}
      onSave={(title) => edit.run({ id, title })}
    />
  );
}
