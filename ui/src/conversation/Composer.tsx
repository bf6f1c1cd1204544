import { useEffect } from "react";
import type { Item, Upload } from "../backend/commands";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { useStore } from "../controls/store";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { giveBackText, unsentUploads, useUnsentText } from "../drafts/drafts";
import { openDialog } from "../navigation/dialogs";
import { leftOutOf, setLeftOut, useLeftOut } from "../recall/leftOut";
import { RecallLine } from "../recall/RecallLine";
import { chatActions } from "./actions";
import { Attached, AttachedWarnings } from "./Attached";
import { ChatControls } from "./ChatControls";
import { askWith, openChat, useChoices } from "./choices";
import { MessageBox } from "./MessageBox";
import { type Asking, unsentKey } from "./useAsking";

type ComposerProps = { item: Item; asking: Asking; fresh: boolean };

function MissingModel({ name }: { name: string }) {
  if (!useData("provider.list", {}).data?.length) return null;
  return (
    <Notice actions={<Button onClick={() => openDialog({ name: "model" })}>Choose another</Button>}>
      This chat’s model is <bdi className="font-medium">{name}</bdi>, which none of your providers offers.
    </Notice>
  );
}

export function Composer({ item: { id, people, messages }, asking, fresh }: ComposerProps) {
  const key = unsentKey(id);
  const [text = "", setText] = useUnsentText(key);
  const uploads = useStore(unsentUploads)[id] ?? [];
  const onUploads = (change: (now: Upload[]) => Upload[]) =>
    unsentUploads.set({ ...unsentUploads.get(), [id]: change(unsentUploads.get()[id] ?? []) });
  const question = { text, attachments: uploads, leave_out: useLeftOut(key) };
  const chat = people ? undefined : id;
  const choices = useChoices(chat);
  useEffect(() => {
    openChat.set(chat);
    return () => openChat.set(undefined);
  }, [chat]);

  async function send() {
    setText("");
    onUploads(() => []);
    setLeftOut(key, []);
    if (await asking.send(question)) return;
    giveBackText(key, text);
    setLeftOut(key, [...question.leave_out, ...leftOutOf(key)]);
    onUploads((now) => [...uploads, ...now]);
  }

  const ask = { ...askWith(id, choices), parent: messages?.at(-1)?.id };
  const extras = {
    uploads,
    onUploads,
    attached: <Attached conversation={id} />,
    actions: chatActions(id, { ...ask, ...question }),
    controls: choices.known && <ChatControls conversation={id} choices={choices} />,
  };
  return (
    <>
      {!people && <AttachedWarnings conversation={id} />}
      {choices.missing && <MissingModel name={choices.missing} />}
      <FailureNote error={asking.error} />
      <div className={people ? "" : "-mt-2"}>
        {!people && <RecallLine draft={key} ask={{ ...ask, text }} />}
        <MessageBox
          placeholder={people ? "Write to the others…" : "Ask anything…"}
          autoFocus={fresh}
          text={text}
          onText={setText}
          extras={people ? undefined : extras}
          replying={asking.busy && !people}
          onSend={send}
          onStop={() => perform("chat.stop", { id })}
        />
      </div>
    </>
  );
}
