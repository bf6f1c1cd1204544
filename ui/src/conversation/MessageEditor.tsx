import type { Message } from "../backend/commands";
import { Rewording } from "../controls/Rewording";
import { focusComposer } from "../controls/typing";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { giveBackText, useUnsentText } from "../drafts/unsent";
import { RecallLine } from "../recall/RecallLine";
import { askWith, useChoices } from "./choices";
import type { Asking } from "./useAsking";
import { useKeptLeftOut } from "./useKeptLeftOut";

export function editKey(conversation: string, message: string): string {
  return `edit:${conversation}:${message}`;
}

type MessageEditorProps = { conversation: string; message: Message; asking: Asking | undefined; autoFocus: boolean };

/** An edited question is asked as a new branch, and a reply is changed in place. Text that was not kept stays here. */
export function MessageEditor({ conversation, message: { id, role, parent }, asking, autoFocus }: MessageEditorProps) {
  const key = editKey(conversation, id);
  const [text = "", setText] = useUnsentText(key);
  const leave_out = useKeptLeftOut(key);
  const saving = useCommand("message.edit");
  const isReply = role === "assistant";
  const choices = useChoices(conversation);

  function close() {
    setText(undefined);
    focusComposer();
  }

  async function accept(edited: string) {
    if (isReply) {
      if (await saving.run({ conversation, message: id, text: edited })) close();
    } else {
      close();
      if (!(await asking?.send({ text: edited, parent: parent ?? "", attachments_of: id, leave_out })))
        giveBackText(key, edited);
    }
  }

  return (
    <>
      <Rewording
        label={isReply ? "Edited reply" : "Edited message"}
        text={text}
        accept={isReply ? "Save" : "Send edit"}
        busy={isReply ? saving.pending : asking?.busy}
        autoFocus={autoFocus}
        onChange={setText}
        onAccept={accept}
        onCancel={close}
      />
      {!isReply && (
        <div className="flex px-2">
          <RecallLine draft={key} ask={{ ...askWith(conversation, choices), parent: parent ?? "", text }} />
        </div>
      )}
      <FailureNote error={saving.error} />
    </>
  );
}
