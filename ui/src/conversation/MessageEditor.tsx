import type { Message } from "../backend/commands";
import { Rewording } from "../controls/Rewording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { giveBackText, useUnsentText } from "../drafts/drafts";
import { leftOutOf } from "../recall/leftOut";
import { RecallLine } from "../recall/RecallLine";
import { askWith, useChoices } from "./choices";
import type { Asking } from "./useAsking";

export function editKey(conversation: string, message: string): string {
  return `edit:${conversation}:${message}`;
}

type MessageEditorProps = { conversation: string; message: Message; asking: Asking | undefined; autoFocus: boolean };

/** An edited question is asked as a new branch, and a reply is changed in place. Text that was not kept stays here. */
export function MessageEditor({ conversation, message: { id, role, parent }, asking, autoFocus }: MessageEditorProps) {
  const key = editKey(conversation, id);
  const [text = "", setText] = useUnsentText(key);
  const saving = useCommand("message.edit");
  const isReply = role === "assistant";
  const choices = useChoices(conversation);

  async function accept(edited: string) {
    if (isReply) {
      if (await saving.run({ conversation, message: id, text: edited })) setText(undefined);
    } else {
      setText(undefined);
      if (!(await asking?.send({ text: edited, parent: parent ?? "", leave_out: leftOutOf(key) })))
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
        onCancel={() => setText(undefined)}
      />
      {!isReply && <RecallLine draft={key} ask={{ ...askWith(conversation, choices), parent: parent ?? "", text }} />}
      <FailureNote error={saving.error} />
    </>
  );
}
