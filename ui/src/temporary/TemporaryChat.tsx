import { MessageSquareDashed, Sparkles, X } from "lucide-react";
import { useEffect } from "react";
import { IconButton } from "../controls/Button";

import { CopyButton } from "../controls/Copy";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader } from "../controls/Pane";
import { useStore } from "../controls/store";
import { ComposerArea, MessageBox } from "../conversation/MessageBox";
import { messageStyle, Reasoning, Remarks, Status } from "../conversation/MessageParts";
import { Thread } from "../conversation/Thread";
import { keyOf, UploadChip } from "../conversation/UploadChip";
import { useLiveReply } from "../conversation/useLiveReply";
import { FailureNote } from "../core/Feedback";
import { Markdown } from "../markdown/Markdown";
import { Typed } from "../markdown/Typed";
import { useChosenModel } from "../models/choice";
import { ModelButton } from "../models/ModelButton";
import { ThinkingMenu } from "../models/Thinking";
import { describeUsage } from "../models/usage";
import { openDialog } from "../navigation/dialogs";
import { show } from "../navigation/route";
import { change, discard, replyUnderWay, send, stop, temporaryChat, type Turn } from "./chat";

function TurnView({ turn }: { turn: Turn }) {
  const { role, model, status, attachments, usage, notices, error } = turn;
  const { text, reasoning } = useLiveReply(turn);
  const copy = <CopyButton compact label="Copy message" text={text} />;
  return (
    <article className={messageStyle(role === "user")}>
      <div className="flex h-7 items-center gap-2">
        {model && <Sparkles className="mx-0.5 text-accent" />}
        <bdi className="truncate font-medium">{model ?? "You"}</bdi>
        <Status status={status} />
        {role === "user" && <span className="-mr-1.5 ml-auto flex">{copy}</span>}
      </div>
      <Reasoning text={reasoning} thinking={status === "streaming" && !text} />
      {role === "user" ? <Typed text={text} /> : <Markdown breaks text={text} />}
      <div className="flex flex-wrap gap-2 empty:hidden">
        {attachments.map((upload) => (
          <UploadChip key={keyOf(upload)} upload={upload} />
        ))}
      </div>
      <Remarks notices={notices} error={error} />
      {role === "assistant" && status !== "streaming" && (
        <div className="caption -ml-1.5 flex items-center justify-between tabular-nums">
          {copy}
          {!!usage?.output && describeUsage(usage)}
        </div>
      )}
    </article>
  );
}

const drawTurn = (turn: Turn) => <TurnView turn={turn} />;

export function TemporaryChat() {
  const chat = useStore(temporaryChat);
  const usual = useChosenModel();
  const { turns, text, uploads, thinking, error, model = usual } = chat;
  // The lock takes every screen away, without asking.
  useEffect(() => discard, []);
  return (
    <ContentPane label="Temporary chat">
      <PaneHeader>
        <MessageSquareDashed className="mr-1 text-accent" />
        <h1 className="font-semibold">Temporary chat</h1>
        <p className="ml-2 flex-1 truncate text-soft">Not saved, synced or remembered</p>
        <IconButton label="Close the temporary chat" icon={X} onClick={() => show({ type: "chat" })} />
      </PaneHeader>
      {turns.length > 0 ? (
        <Thread count={turns.length} at={(index) => turns[index]}>
          {drawTurn}
        </Thread>
      ) : (
        <div className="flex min-h-0 flex-1 overflow-hidden">
          <EmptyState
            icon={MessageSquareDashed}
            title="Gone when you leave or lock"
            text="Coterie keeps none of this chat, and adds no memories or tools to it. The model’s provider still reads it, and may keep it."
          />
        </div>
      )}
      <ComposerArea>
        <FailureNote mends error={error} />
        <MessageBox
          dashed
          autoFocus
          placeholder="Ask anything, just for now…"
          text={text}
          onText={(text) => change({ text })}
          extras={{
            uploads,
            onUploads: (changed) => change({ uploads: changed(temporaryChat.get().uploads) }),
            actions: [],
            controls: (
              <>
                <ThinkingMenu level={thinking} onChange={(thinking) => change({ thinking })} />
                <ModelButton chosen={model} />
              </>
            ),
          }}
          replying={!!replyUnderWay(chat)}
          onSend={() => (model ? send(model) : openDialog({ name: "model" }))}
          onStop={stop}
        />
      </ComposerArea>
    </ContentPane>
  );
}
