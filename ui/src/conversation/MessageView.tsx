import { Pencil, RefreshCw, Sparkles } from "lucide-react";
import { useState } from "react";
import type { Item, Message } from "../backend/commands";
import { Button, IconButton, Spinner } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Folded } from "../controls/Folded";
import { Notice } from "../controls/Notice";
import { Rewording } from "../controls/Rewording";
import { Avatar, Badge } from "../controls/Row";
import { capitalised, listed, Time } from "../controls/wording";
import { useWorkspace } from "../core/workspace";
import { giveBackText, useUnsentText } from "../drafts/drafts";
import { Markdown } from "../markdown/Markdown";
import { describeUsage } from "../models/usage";
import { BranchSwitcher } from "./BranchSwitcher";
import { Attachments, Sources, ToolsUsed } from "./MessageParts";
import { AddReaction, Reactions } from "./Reactions";
import { type Asking, unsentKey } from "./useAsking";
import { useLiveReply } from "./useLiveReply";

type MessageViewProps = {
  message: Message;
  conversation: Item;
  workspace: string | undefined;
  sought: boolean;
  latest: boolean;
  /** Absent for someone who only reads. */
  asking: Asking | undefined;
  onBranch: (id: string) => void;
};

const onApproach = "opacity-0 group-focus-within:opacity-100 group-hover:opacity-100 has-aria-expanded:opacity-100";

function Byline({ message: { role, author, model, at, status } }: { message: Message }) {
  const { personal } = useWorkspace();
  const fromPerson = role === "user";
  return (
    <>
      {fromPerson ? <Avatar small name={author} /> : <Sparkles className="mx-0.5 text-accent" />}
      <bdi className="truncate font-medium">{fromPerson ? author : (model ?? "Assistant")}</bdi>
      <span className="caption truncate">
        {!fromPerson && !personal && (
          <>
            for <bdi>{author}</bdi> ·{" "}
          </>
        )}
        <Time at={at} />
      </span>
      {status === "streaming" ? (
        <span role="img" aria-label="Replying" className="text-soft">
          <Spinner />
        </span>
      ) : (
        status !== "complete" && <Badge warn>{capitalised(status)}</Badge>
      )}
    </>
  );
}

export function MessageView({ message, conversation, workspace, sought, latest, asking, onBranch }: MessageViewProps) {
  const { personal } = useWorkspace();
  const { role, parent, error, usage, notices, seen_by } = message;
  const { text, reasoning } = useLiveReply(message);
  const [edit, setEdit] = useUnsentText(`edit:${conversation.id}:${message.id}`);
  // An edit that comes back into view must not take the focus from where the person is.
  const [beganHere, setBeganHere] = useState(false);
  const fromPerson = role === "user";
  const mayAsk = asking && !asking.busy && !conversation.people;
  const askAgain = mayAsk && !fromPerson && parent ? () => asking.send({ parent }) : undefined;
  const branches = <BranchSwitcher message={message} onBranch={onBranch} />;

  function beginEdit() {
    setBeganHere(true);
    setEdit(edit ?? text);
  }

  async function sendEdited(edited: string) {
    setEdit(undefined);
    if (!(await asking?.send({ text: edited, parent: parent ?? "" }))) giveBackText(unsentKey(conversation.id), edited);
  }

  if (!fromPerson && role !== "assistant") {
    return (
      <div className="py-1">
        <Folded label={`${capitalised(role)} message`} startsOpen={sought}>
          <Markdown text={text} />
        </Folded>
        {branches}
      </div>
    );
  }
  const boxed = fromPerson && !conversation.people;
  return (
    <article
      className={`group grid grid-cols-1 gap-1 ${boxed ? "-mx-3 my-2 rounded-xl bg-hover px-3 pt-1.5 pb-2.5" : "py-2"}`}
    >
      <div className="flex items-center gap-2">
        <Byline message={message} />
        <span className={`-mr-1.5 ml-auto flex ${latest ? "" : onApproach}`}>
          {asking && !personal && <AddReaction conversation={conversation.id} message={message} />}
          {mayAsk && fromPerson && <IconButton label="Edit as a new branch" icon={Pencil} onClick={beginEdit} />}
          {askAgain && <IconButton label="Regenerate" icon={RefreshCw} onClick={askAgain} />}
          <CopyButton compact label="Copy message" text={text} />
        </span>
      </div>
      {reasoning && (
        <Folded label="Reasoning">
          <Markdown text={reasoning} />
        </Folded>
      )}
      <ToolsUsed tools={message.tools} />
      {edit !== undefined ? (
        <Rewording
          label="Edited message"
          text={edit}
          accept="Send edit"
          autoFocus={beganHere}
          onChange={setEdit}
          onAccept={sendEdited}
          onCancel={() => setEdit(undefined)}
        />
      ) : (
        <Markdown text={text} />
      )}
      <Attachments conversation={conversation.id} attachments={message.attachments} workspace={workspace} />
      {notices.map((notice, index) => (
        <Notice key={index}>{notice}</Notice>
      ))}
      {error && (
        <Notice tone="error" actions={askAgain && <Button onClick={askAgain}>Try again</Button>}>
          {error}
        </Notice>
      )}
      <div className="caption mt-1 flex flex-wrap items-center gap-x-3 gap-y-1 empty:hidden">
        {branches}
        {!workspace && <Sources used={message.used} />}
        <Reactions conversation={conversation.id} message={message} writable={!!asking} />
        {usage && <span className="tabular-nums">{describeUsage(usage)}</span>}
        {seen_by.length > 0 && (
          <span className="ml-auto">
            Seen by <bdi>{listed(seen_by)}</bdi>
          </span>
        )}
      </div>
    </article>
  );
}
