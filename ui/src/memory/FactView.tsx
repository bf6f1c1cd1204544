import { Pencil, Tag, Trash2 } from "lucide-react";
import { use, useState } from "react";
import type { Fact } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { Chip } from "../controls/Chip";
import { toast } from "../controls/toasts";
import { Time } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { ItemChip } from "../core/ItemChip";
import { MarkedText } from "../core/MarkedText";
import { MarksIn } from "../core/Marks";
import { SoughtPassage } from "../core/passage";
import { useData } from "../core/queries";
import { FactForm } from "./FactForm";

async function forget(id: string): Promise<void> {
  const action = { label: "Undo", run: () => perform("item.untrash", { id }) };
  if (await perform("item.trash", { id })) toast({ text: "Moved the fact to the trash.", action });
}

export function FactView({ fact }: { fact: Fact }) {
  const { id, text, entities, author, at, writable, conversation, message } = fact;
  const [editing, setEditing] = useState(false);
  const passage = use(SoughtPassage);
  if (editing) return <FactForm fact={fact} onDone={() => setEditing(false)} />;
  return (
    <div className="flex items-start gap-1 border-b py-3">
      <div className="min-w-0 flex-1">
        <p dir="auto" className="text-[15px] leading-6 wrap-anywhere whitespace-pre-wrap">
          <MarkedText text={text} passage={passage} />
        </p>
        <div className="caption mt-1.5 flex flex-wrap items-center gap-1.5">
          <span className="mr-1">
            <bdi>{author}</bdi> · <Time at={at} />
          </span>
          {conversation && <ItemChip item={conversation} message={message} />}
          {entities.map((name) => (
            <Chip key={name} icon={Tag} label={name} />
          ))}
        </div>
      </div>
      {writable && <IconButton label="Edit fact" icon={Pencil} onClick={() => setEditing(true)} />}
      {writable && <IconButton label="Delete fact" icon={Trash2} onClick={() => forget(id)} />}
    </div>
  );
}

export function OneFact({ id }: { id: string }) {
  const { data: fact, error } = useData("memory.show", { id });
  return fact ? (
    <MarksIn text={fact.text}>
      <FactView fact={fact} />
    </MarksIn>
  ) : (
    <FailureNote error={error} />
  );
}
