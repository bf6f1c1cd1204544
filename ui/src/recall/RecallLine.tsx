import { ChevronUp, TextSearch, TriangleAlert } from "lucide-react";
import { Popover } from "radix-ui";
import type { Ask, RecallPreview } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { OptionButton } from "../controls/Button";
import { useSettled } from "../controls/useSettled";
import { counted } from "../controls/wording";
import { Warnings } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { setLeftOut, useLeftOut } from "./leftOut";
import { SourceList } from "./SourceList";

const typingPause = 300;

type FoundProps = { draft: string; provider: string | undefined; found: RecallPreview };

function Found({ draft, provider, found: { sources, warnings } }: FoundProps) {
  const leftOut = useLeftOut(draft);
  const going = sources.filter(({ id }) => !leftOut.includes(id));
  const removed = sources.length - going.length;
  const removalOf = (id: string) => ({
    removed: leftOut.includes(id),
    onToggle: () =>
      setLeftOut(draft, leftOut.includes(id) ? leftOut.filter((other) => other !== id) : [...leftOut, id]),
  });
  const detail = sources.length > 0 ? going.map(titleOf).join(", ") : withoutCommands(warnings.join(" "));
  return (
    <Popover.Root>
      <Popover.Anchor className="flex min-w-0 flex-1">
        <Popover.Trigger className="caption flex h-6 min-w-0 items-center gap-1.5 rounded-md px-1.5 hover:bg-hover hover:text-ink aria-expanded:bg-hover">
          {warnings.length > 0 ? <TriangleAlert className="size-3.5 text-warn" /> : <TextSearch className="size-3.5" />}
          <span className="shrink-0 font-medium">
            Recalls {going.length > 0 ? counted(going.length, "source") : "nothing"}
            {removed > 0 && `, ${removed} left out`}
          </span>{" "}
          {detail && (
            <span className="-ml-0.5 truncate">
              · <bdi>{detail}</bdi>
            </span>
          )}
          <ChevronUp className="size-3.5" />
        </Popover.Trigger>
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          aria-label="What recall adds"
          side="top"
          align="start"
          sideOffset={4}
          alignOffset={-8}
          collisionPadding={8}
          className="floating flex max-h-[min(28rem,var(--radix-popover-content-available-height))] w-[calc(var(--radix-popover-trigger-width)+1rem)] flex-col"
        >
          <div className="grid min-h-0 grid-cols-1 gap-1 overflow-y-auto p-1.5">
            <Warnings warnings={warnings} />
            {sources.length > 0 && <SourceList sources={sources} removalOf={removalOf} />}
          </div>
          <div className="caption flex shrink-0 items-center justify-between gap-2 border-t py-1 pr-1.5 pl-3">
            <p className="truncate">
              {going.length > 0 ? "Goes" : "Nothing goes"} to <bdi>{provider}</bdi> with this message
            </p>
            <Popover.Close asChild>
              <OptionButton onClick={() => openDialog({ name: "settings", part: "recall" })}>
                Recall settings
              </OptionButton>
            </Popover.Close>
          </div>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

/** What recall would add to the message that is being written under the key `draft`. Its room is always kept. */
export function RecallLine({ draft, ask }: { draft: string; ask: Ask }) {
  const text = useSettled(ask.text ?? "", typingPause);
  const enabled = !!ask.provider && !!ask.text?.trim() && !!text.trim();
  // A failure here is the message's own, which sending it reports.
  const { data } = useData("chat.recall", { ...ask, text }, { enabled, keepPrevious: true });
  const shown = enabled && data && data.sources.length + data.warnings.length > 0;
  return (
    <div className="flex h-7 min-w-0 flex-1 items-center">
      {shown && <Found draft={draft} provider={ask.provider} found={data} />}
    </div>
  );
}
