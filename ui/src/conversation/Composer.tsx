import { ArrowUp } from "lucide-react";
import { useLayoutEffect, useRef } from "react";
import { Button } from "../controls/Button";
import { unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useUnsentText } from "../drafts/drafts";

type ComposerProps = { conversation: string; parent: string | undefined; onSent: (id: string) => void };

export function Composer({ conversation, parent, onSent }: ComposerProps) {
  const [text = "", setText] = useUnsentText(`message:${conversation}`);
  const add = useCommand("message.add");
  const box = useRef<HTMLTextAreaElement>(null);

  useLayoutEffect(() => {
    box.current?.style.setProperty("height", "auto");
    box.current?.style.setProperty("height", `${box.current.scrollHeight}px`);
  }, [text]);

  async function send() {
    if (!text.trim() || add.pending) return;
    const sent = await add.run({ conversation, text, parent });
    if (!sent) return;
    // The box empties only once the message is stored, and keeps whatever was typed meanwhile.
    const now = box.current?.value ?? text;
    setText(now.startsWith(text) ? now.slice(text.length) : now);
    onSent(sent.id);
  }

  return (
    <div className="column grid shrink-0 grid-cols-1 gap-2 pb-4">
      <FailureNote error={add.error} />
      <div className="-mx-3 flex items-end gap-2 rounded-2xl border border-edge bg-raised p-2 pl-3 shadow-xs focus-within:border-accent">
        <textarea
          ref={box}
          aria-label="Message"
          placeholder="Write a message…"
          dir="auto"
          rows={1}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={(event) => {
            if (!isPlainEnter(event)) return;
            event.preventDefault();
            void send();
          }}
          className="max-h-[40vh] min-w-0 flex-1 resize-none py-1 text-[15px] leading-6 outline-none"
          {...unremembered}
        />
        <Button
          tone="primary"
          aria-label="Send"
          icon={ArrowUp}
          className="w-8 px-0!"
          disabled={!text.trim()}
          onClick={send}
        />
      </div>
    </div>
  );
}
