import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions } from "../controls/Form";
import { FailureNote } from "../core/Feedback";

import { SamplingFields } from "../models/SamplingFields";
import { closeDialog } from "../navigation/dialogs";
import { changeChoices, useChatSettings } from "./choices";

export function SamplingDialog({ conversation: id }: { conversation: string }) {
  const { data, error } = useChatSettings(id);
  return (
    <Dialog
      title="Sampling"
      description="For this chat. What is left empty follows your settings."
      onClose={closeDialog}
    >
      <FailureNote error={error} />
      {data && (
        <SamplingFields sampling={data.sampling} onSave={(sampling) => changeChoices(id, () => ({ sampling }))} />
      )}
      <Actions>
        <Button tone="primary" onClick={closeDialog}>
          Done
        </Button>
      </Actions>
    </Dialog>
  );
}
