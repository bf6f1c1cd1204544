import type { Ask } from "../backend/commands";
import { Spinner } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Dialog } from "../controls/Dialog";
import { Actions } from "../controls/Form";
import { Tabs } from "../controls/Tabs";
import { Verbatim } from "../controls/Verbatim";
import { counted } from "../controls/wording";
import { FailureNote, Warnings } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";

export function PromptDialog({ ask }: { ask: Ask }) {
  const { data: preview, error, isPending } = useData("chat.preview", ask);
  const request = JSON.stringify(preview?.request, null, 2);
  const tab = (id: string, label: string, text: string) => ({
    id,
    label,
    content: <Verbatim label={label} text={text} className="h-[42vh]" />,
  });
  return (
    <Dialog
      width="widest"
      title="The exact prompt"
      description={preview && `What the provider would be sent now: about ${counted(preview.tokens, "token")}.`}
      onClose={closeDialog}
    >
      {isPending && <Spinner />}
      <FailureNote error={error} />
      {preview && (
        <>
          <Warnings warnings={preview.warnings} />
          <Tabs
            label="Parts of the prompt"
            tabs={[
              tab("request", "Whole request", request),
              !!preview.system && tab("system", "System text", preview.system),
            ]}
          />
          <Actions>
            <CopyButton label="Copy request" text={request} />
          </Actions>
        </>
      )}
    </Dialog>
  );
}
