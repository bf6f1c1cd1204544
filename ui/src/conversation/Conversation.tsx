import { MessagesSquare, Sparkles } from "lucide-react";
import type { Item, Job, Message } from "../backend/commands";
import { AlertNote } from "../automation/JobView";
import { Button } from "../controls/Button";
import { EmptyState, Notice } from "../controls/Notice";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { Approvals } from "./Approvals";
import { Composer } from "./Composer";
import { MessageView } from "./MessageView";
import { Thread } from "./Thread";
import { useAsking } from "./useAsking";
import type { Browsing } from "./useShownItem";

type ConversationProps = {
  item: Item;
  browsing: Browsing;
  writable: boolean;
  fresh?: boolean;
  /** For one in another workspace. */
  workspace?: string;
};

const addProvider = (
  <Button tone="primary" onClick={() => openDialog({ name: "settings", tab: "models" })}>
    Add a provider
  </Button>
);

function Beginning({ people, needsProvider }: { people: boolean; needsProvider: boolean }) {
  if (people)
    return (
      <EmptyState icon={MessagesSquare} title="No messages yet" text="This is between people. No model takes part." />
    );
  if (!needsProvider)
    return (
      <EmptyState
        icon={Sparkles}
        title="What is on your mind?"
        text="Add files, contexts and prompts with the + below."
      />
    );
  return (
    <EmptyState
      icon={Sparkles}
      title="Connect a model"
      text="Use your own key for OpenAI, Anthropic, Gemini or OpenRouter, or a model that runs on this computer."
    >
      {addProvider}
    </EmptyState>
  );
}

/** An alert goes under the last message that had been written when it was raised. */
function alertsAfter(message: Message, messages: Message[], alerts: Job[]): Job[] {
  return alerts.filter(({ at }) => messages.findLast((other) => Date.parse(other.at) <= Date.parse(at)) === message);
}

export function Conversation({ item, browsing, writable, fresh = false, workspace }: ConversationProps) {
  const { id, people, earlier } = item;
  const messages = item.messages ?? [];
  const asking = useAsking(item, browsing);
  const needsProvider = useData("provider.list", {}).data?.length === 0 && writable && !people;
  const alerts = useData("job.list", { item: id, alerts_only: true }, { workspace }).data ?? [];

  function switchBranch(branch?: string) {
    browsing.onBranch(branch);
    if (writable && branch) void perform("chat.configure", { id, branch }, { quiet: true });
  }

  return (
    <>
      {messages.length > 0 ? (
        <Thread earlier={earlier} messages={messages} browsing={browsing}>
          {(message) => (
            <>
              <MessageView
                message={message}
                conversation={item}
                workspace={workspace}
                sought={message.id === browsing.branch}
                latest={message === messages.at(-1)}
                asking={writable ? asking : undefined}
                onBranch={switchBranch}
              />
              {alertsAfter(message, messages, alerts).map((job) => (
                <div key={job.id} className="-mx-3 pb-2">
                  <AlertNote job={job} />
                </div>
              ))}
            </>
          )}
        </Thread>
      ) : (
        <div className="flex min-h-0 flex-1 overflow-hidden">
          <Beginning people={people} needsProvider={needsProvider} />
        </div>
      )}
      {writable && (
        <div className="column shrink-0 pb-3">
          <div className="-mx-3 grid grid-cols-1 gap-2">
            {needsProvider && messages.length > 0 && (
              <Notice actions={addProvider}>To go on, connect a model with a key of your own.</Notice>
            )}
            <Approvals conversation={id} />
            <Composer item={item} asking={asking} fresh={fresh} />
          </div>
        </div>
      )}
    </>
  );
}
