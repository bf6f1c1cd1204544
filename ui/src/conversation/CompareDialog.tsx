import { Plus, Sparkles, Square } from "lucide-react";
import { useEffect, useRef } from "react";
import type { Message } from "../backend/commands";
import { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Dialog } from "../controls/Dialog";
import { Actions } from "../controls/Form";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { Markdown } from "../markdown/Markdown";
import type { ModelChoice } from "../models/choice";
import { ModelPicker } from "../models/ModelPicker";
import { describeUsage } from "../models/usage";
import { closeDialog, type Compared, openDialog } from "../navigation/dialogs";
import { settleRecall } from "../recall/agreement";
import { Approvals } from "./Approvals";
import { askWith, type Defaults, holdModel, readChoices, useDefaults } from "./choices";
import { seekConsent } from "./consent";
import { Reasoning, Remarks, Status, ToolsUsed } from "./MessageParts";
import { sendToModel } from "./sending";
import { useLiveReply } from "./useLiveReply";

async function askAnother(compared: Compared, model: ModelChoice, defaults: Defaults): Promise<void> {
  const { conversation, question, onBranch } = compared;
  const told = await seekConsent(conversation, model);
  if (!told) return;
  const choices = await readChoices(conversation, defaults);
  const ask = { ...askWith(conversation, { ...choices, model }), parent: question };
  if (!(await settleRecall(ask))) return;
  await holdModel(conversation, choices);
  openDialog({ name: "compare", compared });
  onBranch();
  const { error } = await sendToModel(conversation, ask, told);
  if (error) throw error;
}

export function AnotherModelPicker({ compared, comparing }: { compared: Compared; comparing?: boolean }) {
  const defaults = useDefaults();
  const tell = (thrown: unknown) => toast({ text: Failure.from(thrown).message, problem: true });
  return (
    <ModelPicker
      title="Ask another model the same question"
      chosen={undefined}
      onChoose={(model) => askAnother(compared, model, defaults).catch(tell)}
      onClose={comparing ? () => openDialog({ name: "compare", compared }) : closeDialog}
    />
  );
}

function Answer({ message, onKeep }: { message: Message; onKeep: () => unknown }) {
  const { model, status, usage, tools, notices, error } = message;
  const { text, reasoning } = useLiveReply(message);
  const name = model ?? "Assistant";
  return (
    <section aria-label={`Answer of ${name}`} className="flex min-w-66 flex-1 flex-col rounded-xl border bg-canvas">
      <div className="flex h-10 shrink-0 items-center gap-2 border-b pr-1.5 pl-3">
        <Sparkles className="text-accent" />
        <bdi className="truncate font-medium">{name}</bdi>
        <Status status={status} />
        <span className="ml-auto flex">
          <CopyButton compact label="Copy message" text={text} />
        </span>
      </div>
      <div
        tabIndex={0}
        className="grid min-h-0 flex-1 grid-cols-1 content-start gap-1 overflow-y-auto p-3 -outline-offset-2"
      >
        <Reasoning text={reasoning} thinking={status === "streaming" && !text} />
        <ToolsUsed tools={tools} />
        <Markdown breaks text={text} />
        <Remarks notices={notices} error={error} />
      </div>
      <div className="flex shrink-0 items-center justify-between gap-2 p-2 pl-3">
        <span className="caption truncate tabular-nums">{usage && describeUsage(usage)}</span>
        <Button onClick={onKeep}>Keep this one</Button>
      </div>
    </section>
  );
}

/** The answers to one question, side by side. Those that are not kept remain as branches. */
export function CompareDialog({ compared }: { compared: Compared }) {
  const { conversation: id, reply, onBranch } = compared;
  const { data: answers = [], error } = useData("message.alternatives", { conversation: id, message: reply });
  const writing = answers.find(({ status, mine }) => status === "streaming" && mine);
  const columns = useRef<HTMLDivElement>(null);
  useEffect(() => void columns.current?.scrollTo({ left: columns.current.scrollWidth }), [answers.length]);

  async function keep(answer: Message) {
    if (writing && writing !== answer) await perform("chat.stop", { id });
    if (!(await perform("chat.configure", { id, branch: answer.id }, { quiet: true }))) return;
    onBranch();
    closeDialog();
  }

  return (
    <Dialog width="full" title="Answers side by side" onClose={closeDialog}>
      <FailureNote error={error} />
      <div className="flex h-[calc(100vh-2*max(1rem,20vh-6rem)-8rem)] flex-col gap-3">
        <div ref={columns} className="flex min-h-0 flex-1 gap-3 overflow-x-auto">
          {answers.map((answer) => (
            <Answer key={answer.id} message={answer} onKeep={() => keep(answer)} />
          ))}
        </div>
        <Approvals conversation={id} />
      </div>
      <Actions>
        <p className="caption mr-auto">The chat goes on from the one that you keep. The others stay as branches.</p>
        {writing ? (
          <Button icon={Square} className="*:size-3 *:fill-current" onClick={() => perform("chat.stop", { id })}>
            Stop
          </Button>
        ) : (
          <Button icon={Plus} onClick={() => openDialog({ name: "another model", compared, comparing: true })}>
            Ask another model
          </Button>
        )}
      </Actions>
    </Dialog>
  );
}
