import { Paperclip, Wrench } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Attachment, Message, Reference, ToolUse } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Spinner } from "../controls/Button";
import { Chip } from "../controls/Chip";
import { Folded } from "../controls/Folded";
import { Notice } from "../controls/Notice";
import { Badge } from "../controls/Row";
import { Verbatim } from "../controls/Verbatim";
import { capitalised } from "../controls/wording";
import { ItemChip } from "../core/ItemChip";
import { useData } from "../core/queries";
import { Markdown } from "../markdown/Markdown";
import { openDialog } from "../navigation/dialogs";

type Place = { conversation: string; workspace: string | undefined };

function AttachmentView({
  attachment: { id, name, media_type },
  conversation,
  workspace,
}: Place & { attachment: Attachment }) {
  const file = { id: conversation, attachment: id ?? undefined };
  const image = useData("file.read", file, { workspace, enabled: !!id && media_type.startsWith("image/") }).data?.image;
  const preview = id && !workspace ? () => openDialog({ name: "attachment", file, title: name }) : undefined;
  return (
    <div className="flex max-w-full flex-col items-start gap-1">
      {image && <img src={image} alt={name} className="max-h-56 rounded-lg border" />}
      <Chip icon={Paperclip} label={name} onOpen={preview} />
    </div>
  );
}

export function Attachments({ attachments, ...place }: Place & { attachments: Attachment[] }) {
  return (
    <div className="flex flex-wrap items-end gap-2 empty:hidden">
      {attachments.map((attachment, index) => (
        <AttachmentView key={index} attachment={attachment} {...place} />
      ))}
    </div>
  );
}

function ToolUsed({ tool: { action, outcome, name, arguments: given } }: { tool: ToolUse }) {
  const [open, setOpen] = useState(false);
  return (
    <li className="grid grid-cols-1 gap-1">
      <button
        type="button"
        disabled={!name}
        aria-expanded={name ? open : undefined}
        className="flex items-center gap-1.5 justify-self-start max-w-full rounded-md enabled:hover:text-ink"
        onClick={() => setOpen(!open)}
      >
        <Wrench className="mx-0.5 size-3.5" />
        <bdi className="truncate" title={action}>
          {action}
        </bdi>
        {outcome !== "done" && <Badge warn>{capitalised(outcome)}</Badge>}
      </button>
      {open && <Verbatim label="The call" text={`${name} ${given ?? ""}`} className="ml-6 max-h-40" />}
    </li>
  );
}

export function ToolsUsed({ tools }: { tools: ToolUse[] }) {
  if (tools.length === 0) return null;
  return (
    <ul aria-label="Tools used" className="caption grid grid-cols-1 gap-1">
      {tools.map((tool, index) => (
        <ToolUsed key={index} tool={tool} />
      ))}
    </ul>
  );
}

export function Sources({ used, sources }: Pick<Message, "used" | "sources">) {
  if (used.length === 0) return null;
  return (
    <div role="group" aria-label="Used for this reply" className="flex min-w-0 flex-wrap items-center gap-1">
      <span className="mr-1">Used</span>
      {used.map((item) => {
        const source = sources.find(({ id }) => id === item.id);
        return <ItemChip key={item.id} item={item} message={source?.message} passage={source} />;
      })}
    </div>
  );
}

export function Remembered({ facts }: { facts: Reference[] }) {
  if (facts.length === 0) return null;
  return (
    <div role="group" aria-label="Remembered after this reply" className="flex min-w-0 flex-wrap items-center gap-1">
      <span className="mr-1">Remembered</span>
      {facts.map((fact) => (
        <ItemChip key={fact.id} item={fact} />
      ))}
    </div>
  );
}

/** Nothing for a message that is complete. */
export function Status({ status }: { status: string }) {
  if (status !== "streaming") return status !== "complete" && <Badge warn>{capitalised(status)}</Badge>;
  return (
    <span role="img" aria-label="Replying" className="text-soft">
      <Spinner />
    </span>
  );
}

/** It is open while the model is `thinking`, and has said nothing else. */
export function Reasoning({ text, thinking }: { text: string | null; thinking: boolean }) {
  return (
    text && (
      <Folded label="Reasoning" startsOpen={thinking}>
        {" "}
        <Markdown breaks text={text} />
      </Folded>
    )
  );
}

/** What was adapted or left out for a reply, and why it failed. */
export function Remarks({ notices, error, remedy }: { notices: string[]; error: string | null; remedy?: ReactNode }) {
  return (
    <>
      {notices.map((notice, index) => (
        <Notice key={index}>{withoutCommands(notice)}</Notice>
      ))}
      {error && (
        <Notice tone="error" actions={remedy}>
          {withoutCommands(error)}
        </Notice>
      )}
    </>
  );
}

export function messageStyle(boxed: boolean): string {
  return `group grid grid-cols-1 gap-1 ${boxed ? "-mx-3 my-2 rounded-xl bg-hover px-3 pt-1.5 pb-2.5" : "py-2"}`;
}
