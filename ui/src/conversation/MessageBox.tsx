import { ArrowUp, Paperclip, Plus, Square } from "lucide-react";
import { type ClipboardEvent, type ReactNode, type SyntheticEvent, useRef } from "react";
import type { Upload } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";

import { GrowingText, writingBoxStyle } from "../controls/GrowingText";
import { type Action, Menu, MenuActions } from "../controls/Menu";
import { useMentions } from "../core/useMentions";
import { keyOf, UploadChip } from "./UploadChip";
import { picturesOnClipboard, useUploads } from "./useUploads";

/** What a message to a model has beyond its text. */
type Extras = {
  uploads: Upload[];
  onUploads: (change: (now: Upload[]) => Upload[]) => void;
  /** What goes with every message. */
  attached?: ReactNode;
  /** Offered beside attaching a file. */
  actions: Action[];
  controls: ReactNode;
};

type MessageBoxProps = {
  placeholder: string;
  autoFocus: boolean;
  dashed?: boolean;
  text: string;
  onText: (text: string) => void;
  /** The item or folder whose readers can be mentioned: empty for the top level. */
  mentionsIn?: string;
  extras?: Extras;
  replying: boolean;
  onSend: () => unknown;
  /** Absent until there is a reply to stop. */
  onStop?: () => unknown;
};

function AddButton({ actions, onFiles }: { actions: Action[]; onFiles: (files: File[]) => unknown }) {
  const chooser = useRef<HTMLInputElement>(null);
  const attachFile = { label: "Attach a file or an image", icon: Paperclip, run: () => chooser.current?.click() };
  return (
    <>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = "";
        }}
      />
      {actions.length === 0 ? (
        <IconButton label={attachFile.label} icon={Paperclip} onClick={attachFile.run} />
      ) : (
        <Menu align="start" trigger={<IconButton label="Attachments and options" icon={Plus} />}>
          <MenuActions actions={[attachFile, ...actions]} />
        </Menu>
      )}
    </>
  );
}

/** The foot of a chat, for the box and what has to be seen with it. */
export function ComposerArea({ children }: { children: ReactNode }) {
  return (
    <div className="column shrink-0 pb-3">
      <div className="-mx-3 grid grid-cols-1 gap-2">{children}</div>
    </div>
  );
}

/** Where a message is written. Its owner keeps the text and the files. */
export function MessageBox({
  text,
  onText,
  extras,
  replying,
  onSend,
  onStop,
  dashed,
  mentionsIn,
  ...field
}: MessageBoxProps) {
  const [mentioning, names] = useMentions(mentionsIn);
  const addFiles = useUploads(!!extras, (more) => extras?.onUploads((now) => [...now, ...more]));
  const empty = !text.trim() && !extras?.uploads.length;
  const send = () => !empty && !replying && onSend();
  const stop = () => replying && onStop?.();

  function takeFiles(event: SyntheticEvent, { files }: DataTransfer) {
    if (!extras || files.length === 0) return;
    event.preventDefault();
    void addFiles(files);
  }

  function paste(event: ClipboardEvent) {
    // Spreadsheets and word processors put a picture of the copied text beside it.
    if (!extras || event.clipboardData.getData("text/plain")) return;
    if (event.clipboardData.files.length > 0) takeFiles(event, event.clipboardData);
    else void picturesOnClipboard().then(addFiles);
  }

  return (
    <div
      className={`${writingBoxStyle} flex items-end gap-1 ${extras ? "flex-wrap" : ""} ${dashed ? "border-dashed" : ""}`}
      onDragOver={(event) => event.dataTransfer.types.includes("Files") && event.preventDefault()}
      onDrop={(event) => takeFiles(event, event.dataTransfer)}
    >
      {names}
      {extras && (
        <div data-pane className="flex max-h-24 w-full flex-wrap items-end gap-1 overflow-y-auto p-0.5 empty:hidden">
          {extras.attached}
          {extras.uploads.map((upload) => (
            <UploadChip
              key={keyOf(upload)}
              upload={upload}
              onRemove={() => extras.onUploads((now) => now.filter((other) => other !== upload))}
            />
          ))}
        </div>
      )}
      <GrowingText
        label="Message"
        value={text}
        onChange={onText}
        onEnter={send}
        onEscape={stop}
        onPaste={paste}
        data-composer
        {...mentioning}
        {...field}
      />
      {extras && (
        <div data-pane className="flex h-8 min-w-0 flex-1 items-center gap-0.5">
          <AddButton actions={extras.actions} onFiles={addFiles} />
          {extras.controls}
        </div>
      )}
      {replying && onStop ? (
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
          busy={replying}
          onClick={send}
        />
      )}
    </div>
  );
}
