import { ArrowUp, Paperclip, Square } from "lucide-react";
import type { SyntheticEvent } from "react";
import type { Item } from "../backend/commands";
import { Button } from "../controls/Button";
import { Chip } from "../controls/Chip";
import { GrowingText, writingBoxStyle } from "../controls/GrowingText";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { giveBackText, useUnsentText } from "../drafts/drafts";
import { Attached, AttachedWarnings } from "./Attached";
import { ChatControls } from "./ChatControls";
import { type Asking, unsentKey } from "./useAsking";
import { useUploads } from "./useUploads";

type ComposerProps = { item: Item; asking: Asking; fresh: boolean };

export function Composer({ item: { id, people }, asking, fresh }: ComposerProps) {
  const key = unsentKey(id);
  const [text = "", setText] = useUnsentText(key);
  const { uploads, add, addFiles, remove } = useUploads(id, !people);
  const empty = !text.trim() && uploads.length === 0;
  const question = { text, attachments: uploads };
  const replying = asking.busy && !people;
  const stop = () => replying && perform("chat.stop", { id });

  async function send() {
    if (empty || replying) return;
    setText("");
    remove(...uploads);
    if (await asking.send(question)) return;
    giveBackText(key, text);
    add(uploads);
  }

  function takeFiles(event: SyntheticEvent, { files }: DataTransfer) {
    if (people || files.length === 0) return;
    event.preventDefault();
    void addFiles(files);
  }

  return (
    <>
      {!people && <AttachedWarnings conversation={id} />}
      <FailureNote error={asking.error} />
      <div
        className={`${writingBoxStyle} flex items-end gap-1 ${people ? "" : "flex-wrap"}`}
        onDragOver={(event) => event.dataTransfer.types.includes("Files") && event.preventDefault()}
        onDrop={(event) => takeFiles(event, event.dataTransfer)}
      >
        {!people && (
          <div className="flex max-h-20 w-full flex-wrap gap-1 overflow-y-auto p-0.5 empty:hidden">
            <Attached conversation={id} />
            {uploads.map((upload, index) => (
              <Chip key={index} icon={Paperclip} label={upload.name ?? "File"} onRemove={() => remove(upload)} />
            ))}
          </div>
        )}
        <GrowingText
          label="Message"
          placeholder={people ? "Write to the others…" : "Ask anything…"}
          autoFocus={fresh}
          value={text}
          onChange={setText}
          onEnter={send}
          onEscape={stop}
          // Spreadsheets and word processors put a picture of the copied text beside it.
          onPaste={(event) => event.clipboardData.getData("text/plain") || takeFiles(event, event.clipboardData)}
        />
        {!people && <ChatControls conversation={id} ask={asking.request(question)} onFiles={addFiles} />}
        {replying ? (
          <Button
            aria-label="Stop"
            title="Stop"
            icon={Square}
            className="w-8 px-0! *:size-3 *:fill-current"
            onClick={stop}
          />
        ) : (
          <Button
            tone="primary"
            aria-label="Send"
            title="Send"
            icon={ArrowUp}
            className="w-8 px-0!"
            disabled={empty}
            onClick={send}
          />
        )}
      </div>
    </>
  );
}
