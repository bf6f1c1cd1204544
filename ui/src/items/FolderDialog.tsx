import { useState } from "react";
import type { ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { TextField } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { show } from "../navigation/route";

export function FolderDialog({ parent, renaming }: { parent?: string; renaming?: ItemSummary }) {
  const [name, setName] = useState(renaming?.title ?? "");
  const add = useCommand("item.add");
  const edit = useCommand("item.edit");
  const { pending, error } = renaming ? edit : add;
  async function submit() {
    const title = name.trim();
    const saved = await (renaming ? edit.run({ id: renaming.id, title }) : add.run({ kind: "folder", title, parent }));
    if (!saved) return;
    closeDialog();
    if (!renaming) show({ type: "folder", value: saved.id });
  }
  return (
    <Dialog width="narrow" title={renaming ? "Rename folder" : "New folder"} onClose={closeDialog}>
      <Form onSubmit={submit}>
        <TextField label="Name" required autoFocus value={name} onChange={setName} />
        <FailureNote error={error} />
        <Actions>
          <Button type="submit" tone="primary" busy={pending}>
            {renaming ? "Rename" : "Create folder"}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
