import { Users } from "lucide-react";
import { useState } from "react";
import type { ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Checkbox, SelectField } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { EmptyState, Notice } from "../controls/Notice";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { audience, isReadable, useWorkspace } from "../core/workspace";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { stepAwayFrom } from "./actions";

export function CopyDialog({ item }: { item: ItemSummary }) {
  const here = useWorkspace();
  const others =
    useData("workspace.list", {}).data?.filter((other) => other.slug !== here.slug && isReadable(other)) ?? [];
  const [chosen, setChosen] = useState("");
  const [remove, setRemove] = useState(false);
  const copy = useCommand("item.copy");
  const target = others.find(({ slug }) => slug === chosen) ?? others[0];

  async function copyTo(to: string, name: string) {
    const copied = await copy.run({ id: item.id, to, remove });
    if (!copied) return;
    closeDialog();
    if (remove) stepAwayFrom(item.id);
    toast({ text: `${remove ? "Moved" : "Copied"} ${counted(copied.count, "item")} to ${name}.` });
  }

  return (
    <Dialog width="narrow" title={`Copy “${titleOf(item)}”`} onClose={closeDialog}>
      {target ? (
        <Form onSubmit={() => copyTo(target.slug, target.name)}>
          <SelectField
            label="To workspace"
            value={target.slug}
            onChange={setChosen}
            options={others.map((other) => [other.slug, `${other.name} (${audience(other)})`])}
          />
          {here.rights.write && (
            <Checkbox label="Move it: put the original in the trash" checked={remove} onChange={setRemove} />
          )}
          {!target.personal && (
            <Notice tone="warn">
              Everyone in “<bdi>{target.name}</bdi>” will see it
              {item.kind === "folder" && ", with all in it that is not restricted or private"}.
            </Notice>
          )}
          <FailureNote error={copy.error} />
          <Actions>
            <Button type="submit" tone="primary" busy={copy.pending}>
              {remove ? "Move" : "Copy"}
            </Button>
          </Actions>
        </Form>
      ) : (
        <EmptyState icon={Users} title="You have no other workspace">
          <Button onClick={() => openDialog({ name: "create" })}>New shared workspace</Button>
        </EmptyState>
      )}
    </Dialog>
  );
}
