import { Paperclip, Wrench } from "lucide-react";
import type { Attachment, Reference, ToolUse } from "../backend/commands";
import { Chip } from "../controls/Chip";
import { Badge } from "../controls/Row";
import { capitalised } from "../controls/wording";
import { ItemChip } from "../core/ItemChip";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";

type Place = { conversation: string; workspace: string | undefined };

function AttachmentView({
  attachment: { id, name, media_type },
  conversation,
  workspace,
}: Place & { attachment: Attachment }) {
  const file = { id: conversation, attachment: id ?? undefined };
  const image = useData("file.read", file, { workspace, enabled: !!id && media_type.startsWith("image/") }).data?.image;
  const save = id && !workspace ? () => openDialog({ name: "save file", file, title: name }) : undefined;
  return (
    <div className="flex max-w-full flex-col items-start gap-1">
      {image && <img src={image} alt={name} className="max-h-56 rounded-lg border" />}
      <Chip icon={Paperclip} label={name} onOpen={save} />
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

export function ToolsUsed({ tools }: { tools: ToolUse[] }) {
  if (tools.length === 0) return null;
  return (
    <ul aria-label="Tools used" className="caption grid grid-cols-1 gap-1">
      {tools.map(({ action, outcome }, index) => (
        <li key={index} className="flex items-center gap-1.5">
          <Wrench className="mx-0.5 size-3.5" />
          <bdi className="truncate" title={action}>
            {action}
          </bdi>
          {outcome !== "done" && <Badge warn>{capitalised(outcome)}</Badge>}
        </li>
      ))}
    </ul>
  );
}

export function Sources({ used }: { used: Reference[] }) {
  if (used.length === 0) return null;
  return (
    <div role="group" aria-label="Used for this reply" className="flex min-w-0 flex-wrap items-center gap-1">
      <span className="mr-1">Used</span>
      {used.map((item) => (
        <ItemChip key={item.id} item={item} />
      ))}
    </div>
  );
}
