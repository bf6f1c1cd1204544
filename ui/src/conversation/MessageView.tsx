import { ChevronLeft, ChevronRight, Paperclip, Sparkles } from "lucide-react";
import { memo, useState } from "react";
import type { Message } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Avatar, Badge } from "../controls/Row";
import { capitalised, Time } from "../controls/wording";
import { Markdown } from "../markdown/Markdown";

type MessageProps = { message: Message; onBranch: (id: string) => void };

function Folded({ label, text, startsOpen = false }: { label: string; text: string; startsOpen?: boolean }) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <div className="text-soft">
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="-ml-1 flex items-center gap-1 rounded-md py-0.5 pr-1.5 hover:text-ink"
      >
        <ChevronRight className={open ? "rotate-90" : ""} />
        {label}
      </button>
      {open && (
        <div className="mt-1 ml-1 border-l-2 pl-4">
          <Markdown text={text} />
        </div>
      )}
    </div>
  );
}

function BranchSwitcher({ message: { id, branches }, onBranch }: MessageProps) {
  if (branches.length < 2) return null;
  const index = branches.findIndex((branch) => branch.id === id);
  const step = (by: number, label: string, icon: typeof ChevronLeft) => {
    const branch = branches[index + by];
    return (
      <IconButton
        label={branch ? `${label}, by ${branch.author}` : label}
        icon={icon}
        disabled={!branch}
        onClick={() => branch && onBranch(branch.id)}
      />
    );
  };
  return (
    <div role="group" aria-label="Branches" className="caption -ml-2 flex items-center">
      {step(-1, "Previous branch", ChevronLeft)}
      <span className="truncate tabular-nums">
        {index + 1} of {branches.length} · <bdi>{branches[index]?.author}</bdi>
      </span>
      {step(1, "Next branch", ChevronRight)}
    </div>
  );
}

export const MessageView = memo(function MessageView({ sought, ...props }: MessageProps & { sought: boolean }) {
  const { role, text, author, model, status, at, reasoning, attachments } = props.message;
  const fromPerson = role === "user";
  if (!fromPerson && role !== "assistant") {
    return (
      <div className="py-1">
        <Folded label={`${capitalised(role)} message`} text={text} startsOpen={sought} />
        <BranchSwitcher {...props} />
      </div>
    );
  }
  return (
    <article
      className={`group my-2 grid grid-cols-1 gap-1 ${fromPerson ? "-mx-3 rounded-xl bg-hover px-3 pt-1.5 pb-2.5" : "py-1"}`}
    >
      <div className="flex items-center gap-2">
        {fromPerson ? <Avatar small name={author} /> : <Sparkles className="mx-0.5 text-accent" />}
        <bdi className="truncate font-medium">{fromPerson ? author : (model ?? "Assistant")}</bdi>
        <span className="caption">
          <Time at={at} />
        </span>
        {status !== "complete" && <Badge warn>{capitalised(status)}</Badge>}
        <span className="ml-auto opacity-0 group-hover:opacity-100 focus-within:opacity-100">
          <CopyButton compact label="Copy message" text={text} />
        </span>
      </div>
      {reasoning && <Folded label="Reasoning" text={reasoning} />}
      <Markdown text={text} />
      {attachments.map(({ name, id }, index) => (
        <p key={index} className="caption flex items-center gap-1.5">
          <Paperclip className="size-3.5" />
          <bdi className="truncate">{name}</bdi>
          {!id && "(not included)"}
        </p>
      ))}
      <BranchSwitcher {...props} />
    </article>
  );
});
