import { type ReactNode, useEffect } from "react";
import type { Ask, Upload } from "../backend/commands";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { changeUploads, unsentKey, useUnsentText, useUnsentUploads } from "../drafts/unsent";
import { openDialog } from "../navigation/dialogs";
import { RecallLine } from "../recall/RecallLine";
import { chatActions } from "./actions";
import { Attached, AttachedWarnings } from "./Attached";
import { ChatControls } from "./ChatControls";
import { askWith, openChat, unborn, useChoices } from "./choices";
import { MessageBox } from "./MessageBox";
import { type Asking, sendWritten } from "./useAsking";
import { useKeptLeftOut } from "./useKeptLeftOut";

type ComposerProps = {
  conversation: string;
  people: boolean;
  /** The message that the next one follows or, for a new chat, where it goes. */
  place: Pick<Ask, "parent" | "folder">;
  /** Says who will read it. */
  audience: ReactNode;
  asking: Asking;
  autoFocus: boolean;
  /** Gives true if it has kept the message from being sent. */
  holdBack?: () => boolean;
  /** Its menus are left out, for the first frame of the window. */
  bare?: boolean;
};

function MissingModel({ name }: { name: string }) {
  if (!useData("provider.list", {}).data?.length) return null;
  return (
    <Notice actions={<Button onClick={() => openDialog({ name: "model" })}>Choose another</Button>}>
      This chat’s model is <bdi className="font-medium">{name}</bdi>, which none of your providers offers.
    </Notice>
  );
}

export function Composer({
  conversation: id,
  people,
  place,
  audience,
  asking,
  autoFocus,
  holdBack,
  bare,
}: ComposerProps) {
  const key = unsentKey(id);
  const [text = "", setText] = useUnsentText(key);
  const [uploads, leave_out] = [useUnsentUploads(key), useKeptLeftOut(key)];
  const chat = people ? undefined : id;
  const choices = useChoices(chat);
  useEffect(() => {
    openChat.set(chat);
    return () => openChat.set(undefined);
  }, [chat]);

  const ask = { ...askWith(id, choices), ...place };
  const extras = {
    uploads,
    onUploads: (change: (now: Upload[]) => Upload[]) => changeUploads(key, change),
    attached: <Attached conversation={id} />,
    actions: bare ? [] : chatActions(id, { ...ask, text, attachments: uploads, leave_out }),
    controls: choices.known && !bare && <ChatControls conversation={id} choices={choices} />,
  };
  return (
    <>
      {!people && <AttachedWarnings conversation={id} />}
      {choices.missing && <MissingModel name={choices.missing} />}
      <FailureNote mends error={asking.error} />
      <div className="-mt-2">
        <div data-pane className="flex h-7 items-center justify-end gap-2 px-2">
          {!people && <RecallLine draft={key} ask={{ ...ask, text }} />}
          {audience}
        </div>
        <MessageBox
          placeholder={people ? "Write to the others, or @mention someone…" : "Ask anything…"}
          autoFocus={autoFocus}
          text={text}
          onText={setText}
          mentionsIn={id === unborn ? (place.folder === "private" ? undefined : (place.folder ?? "")) : id}
          extras={people ? undefined : extras}
          replying={asking.busy && !people}
          onSend={() => holdBack?.() || sendWritten(id, asking, !people)}
          onStop={id === unborn ? undefined : () => perform("chat.stop", { id })}
        />
      </div>
    </>
  );
}
