import { Columns2, Ellipsis, FilePlus2, Pencil, Play, RefreshCw, Sparkles, Trash2 } from "lucide-react";
import { use, useState } from "react";
import type { Item, Message } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Folded } from "../controls/Folded";
import { type Action, Menu, MenuActions } from "../controls/Menu";
import { Avatar } from "../controls/Row";
import { focusComposer } from "../controls/typing";
import { capitalised, listed, Time } from "../controls/wording";
import { PassageBeyond } from "../core/MarkedText";
import { Marks } from "../core/Marks";
import { SoughtPassage } from "../core/passage";
import { RemedyButton } from "../core/Remedy";
import { useWorkspace } from "../core/workspace";
import { useUnsentText } from "../drafts/unsent";
import { Markdown } from "../markdown/Markdown";
import { Typed } from "../markdown/Typed";
import { describeUsage } from "../models/usage";
import { openDialog } from "../navigation/dialogs";
import { leftOutOf, setLeftOut } from "../recall/leftOut";
import { deleteMessage, saveAsNote } from "./actions";
import { BranchSwitcher } from "./BranchSwitcher";
import { editKey, MessageEditor } from "./MessageEditor";
import { Attachments, messageStyle, Reasoning, Remarks, Remembered, Sources, Status, ToolsUsed } from "./MessageParts";
import { AddReaction, Reactions } from "./Reactions";
import type { Asking, Question } from "./useAsking";
import { useLiveReply } from "./useLiveReply";

type MessageViewProps = {
  message: Message;
  conversation: Item;
  workspace: string | undefined;
  sought: boolean;
  /** Which of the words that are being looked for is the current one, if it is here. */
  nth: number | undefined;
  latest: boolean;
  /** Absent for someone who only reads. */
  asking: Asking | undefined;
  /** Without a message, the active branch is shown. */
  onBranch: (id?: string) => void;
};

const onApproach = "opacity-0 group-focus-within:opacity-100 group-hover:opacity-100 has-aria-expanded:opacity-100";

function Byline({ message: { role, author, model, at, status, edited } }: { message: Message }) {
  const { personal } = useWorkspace();
  const fromPerson = role === "user";
  return (
    <>
      {fromPerson ? <Avatar small name={author} /> : <Sparkles className="mx-0.5 text-accent" />}
      <bdi className="truncate font-medium">{fromPerson ? author : (model ?? "Assistant")}</bdi>
      <span className="caption shrink-1000 truncate">
        {!fromPerson && !personal && (
          <>
            for <bdi>{author}</bdi> ·{" "}
          </>
        )}
        <Time at={at} />
        {edited && " · Edited"}
      </span>
      <Status status={status} />
    </>
  );
}

export function MessageView({
  message,
  conversation,
  workspace,
  sought,
  nth,
  latest,
  asking,
  onBranch,
}: MessageViewProps) {
  const { personal, rights } = useWorkspace();
  const { id, role, parent, mine, status, error, usage, notices, seen_by } = message;
  const { text, reasoning } = useLiveReply(message);
  const [edit, setEdit] = useUnsentText(editKey(conversation.id, id));
  // An edit that comes back into view must not take the focus from where the person is.
  const [beganHere, setBeganHere] = useState(false);
  const passage = use(SoughtPassage);
  const own = passage?.message === id ? passage : undefined;
  const body = (
    <>
      {" "}
      <Marks nth={nth}>
        {role === "user" ? (
          <Typed text={text} mentions={message.mentions} passage={own} />
        ) : (
          <Markdown breaks text={text} passage={own} />
        )}
      </Marks>
      <PassageBeyond text={text} passage={own} />
    </>
  );
  const fromPerson = role === "user";
  const mayAsk = asking && !asking.busy && !conversation.people;
  function ask(question: Question) {
    // The button goes, and Escape must still stop the reply.
    focusComposer();
    return asking?.send(question);
  }
  const askAgain = mayAsk && !fromPerson && parent ? () => ask({ parent }) : undefined;
  const goOn = mayAsk && mine && message.unfinished && edit === undefined ? () => ask({ resume: id }) : undefined;
  const compared = asking &&
    !fromPerson &&
    parent && { conversation: conversation.id, question: parent, reply: id, onBranch: () => onBranch() };
  const branches = <BranchSwitcher message={message} onBranch={onBranch} />;

  function beginEdit() {
    setBeganHere(true);
    if (edit === undefined) setLeftOut(editKey(conversation.id, id), leftOutOf(id));
    setEdit(edit ?? text);
  }

  function remove() {
    if (sought) onBranch();
    return deleteMessage(conversation.id, id);
  }

  const idle = asking && !asking.busy && edit === undefined;
  const more: Action[] = [
    goOn && !latest && { label: "Continue", icon: Play, run: goOn },
    idle && mine && role === "assistant" && { label: "Edit reply", icon: Pencil, run: beginEdit },
    idle && message.deletable && { label: "Delete message", icon: Trash2, danger: true, run: remove },
  ].filter((action) => !!action);

  if (!fromPerson && role !== "assistant") {
    return (
      <div className="py-1">
        <Folded label={`${capitalised(role)} message`} startsOpen={sought || nth !== undefined}>
          {body}
        </Folded>
        {branches}
      </div>
    );
  }
  const actions = (
    <span className={`flex ${fromPerson ? "-mr-1.5 ml-auto" : "-ml-1.5"} ${latest && !fromPerson ? "" : onApproach}`}>
      {mayAsk && fromPerson && <IconButton label="Edit as a new branch" icon={Pencil} onClick={beginEdit} />}
      {text && <CopyButton compact label="Copy message" text={text} />}
      {askAgain && <IconButton label="Regenerate" icon={RefreshCw} onClick={askAgain} />}
      {mayAsk && compared && (
        <IconButton
          label="Ask another model"
          icon={Columns2}
          onClick={() => openDialog({ name: "another model", compared })}
        />
      )}
      {!fromPerson && text && rights.write && !workspace && (
        <IconButton label="Save as note" icon={FilePlus2} onClick={() => saveAsNote(conversation.id, id)} />
      )}
      {asking && !personal && <AddReaction conversation={conversation.id} message={message} />}
      {more.length > 0 && (
        <Menu align={fromPerson ? "end" : "start"} trigger={<IconButton label="Message actions" icon={Ellipsis} />}>
          <MenuActions actions={more} />
        </Menu>
      )}
    </span>
  );
  const remedies = askAgain && (
    <>
      <RemedyButton remedy={message.remedy} retry={askAgain} />
      <Button onClick={askAgain}>Try again</Button>
    </>
  );
  const footStyle = "caption flex flex-wrap items-center gap-x-3 gap-y-1 empty:hidden";
  return (
    <article className={messageStyle(fromPerson && !conversation.people)}>
      <div className="flex h-7 items-center gap-2">
        <Byline message={message} />
        {fromPerson && actions}
      </div>
      <Reasoning text={reasoning} thinking={status === "streaming" && !text} />
      <ToolsUsed tools={message.tools} />
      {edit !== undefined ? (
        <MessageEditor conversation={conversation.id} message={message} asking={asking} autoFocus={beganHere} />
      ) : (
        body
      )}
      <Attachments conversation={conversation.id} attachments={message.attachments} workspace={workspace} />
      <Remarks notices={notices} error={error} remedy={remedies} />
      {!workspace && (
        <div className={`${footStyle} mt-1`}>
          <Sources used={message.used} sources={message.sources} />
          <Remembered facts={message.remembered} />
        </div>
      )}
      <div className={footStyle}>
        {goOn && latest && (
          <Button icon={Play} className="h-7! px-2.5! text-ink *:size-3.5" onClick={goOn}>
            Continue
          </Button>
        )}

        {branches}
        {compared && message.branches.length > 1 && (
          <button
            type="button"
            className="-ml-1.5 flex h-7 items-center gap-1.5 rounded-md px-1.5 hover:bg-hover hover:text-ink"
            onClick={() => openDialog({ name: "compare", compared })}
          >
            <Columns2 className="size-3.5" />
            Side by side
          </button>
        )}
        <Reactions conversation={conversation.id} message={message} writable={!!asking} />
        {!fromPerson && status !== "streaming" && actions}
        {usage && <span className={`ml-auto tabular-nums ${latest ? "" : onApproach}`}>{describeUsage(usage)}</span>}
        {seen_by.length > 0 && (
          <span className={usage ? "" : "ml-auto"}>
            Seen by <bdi>{listed(seen_by)}</bdi>
          </span>
        )}
      </div>
    </article>
  );
}
