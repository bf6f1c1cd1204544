import { MessagesSquare, Sparkles } from "lucide-react";
import { useState } from "react";
import type { Item, Job, Message } from "../backend/commands";
import { AlertNote } from "../automation/JobView";
import { Button } from "../controls/Button";
import { EmptyState, Notice } from "../controls/Notice";
import { useStore } from "../controls/store";
import { perform } from "../core/commands";
import { finding, useMatch } from "../core/finding";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { Approvals } from "./Approvals";
import { Audience } from "./Audience";
import { Composer } from "./Composer";
import { ComposerArea } from "./MessageBox";
import { MessageView } from "./MessageView";
import { PagedThread } from "./PagedThread";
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

/** An alert goes under the last message that had been written when it was raised. */
function alertsBetween(message: Message, next: Message | null | undefined, alerts: Job[]): Job[] {
  const isBy = (it: Message, at: string) => Date.parse(it.at) <= Date.parse(at);
  return alerts.filter(({ at }) => next !== undefined && isBy(message, at) && !(next && isBy(next, at)));
}

export function Conversation({ item, browsing, writable, fresh = false, workspace }: ConversationProps) {
  const { id, people } = item;
  const { branch } = browsing;
  const last = item.messages?.at(-1);
  const asking = useAsking(item, browsing);
  const needsProvider = useData("provider.list", {}).data?.length === 0 && writable && !people;
  const alerts = useData("job.list", { item: id, alerts_only: true }, { workspace }).data ?? [];
  const { words = [], whole, pattern } = useStore(finding) ?? {};
  const match = useMatch(
    useData("message.find", { conversation: id, branch, words, whole }, { workspace, enabled: !!pattern }).data,
  );
  // Someone who is going through a list keeps the focus there.
  const [autoFocus] = useState(() => fresh || (document.activeElement === document.body && !pattern));

  function switchBranch(branch?: string) {
    browsing.onBranch(branch);
    if (writable && branch) void perform("chat.configure", { id, branch }, { quiet: true });
  }

  const addProvider = (
    <Button tone="primary" onClick={() => openDialog({ name: "settings", part: "models" })}>
      Add a provider
    </Button>
  );
  return (
    <>
      {last ? (
        <PagedThread item={item} workspace={workspace} browsing={browsing} wanted={match?.part.position}>
          {(message, next) => (
            <>
              <MessageView
                message={message}
                conversation={item}
                workspace={workspace}
                sought={message.id === branch}
                nth={message.id === match?.part.id ? match.nth : undefined}
                latest={message === last}
                asking={writable ? asking : undefined}
                onBranch={switchBranch}
              />
              {alertsBetween(message, next, alerts).map((job) => (
                <div key={job.id} className="-mx-3 pb-2">
                  <AlertNote job={job} />
                </div>
              ))}
            </>
          )}
        </PagedThread>
      ) : (
        <div className="flex min-h-0 flex-1 overflow-hidden">
          <EmptyState
            icon={people ? MessagesSquare : Sparkles}
            title="No messages yet"
            text={people && "This is between people. No model takes part."}
          />
        </div>
      )}
      {writable && (
        <ComposerArea>
          {needsProvider && <Notice actions={addProvider}>To go on, connect a model with a key of your own.</Notice>}
          <Approvals conversation={id} />
          <Composer
            conversation={id}
            people={people}
            place={{ parent: last?.id }}
            audience={<Audience item={item} />}
            asking={asking}
            autoFocus={autoFocus}
          />
        </ComposerArea>
      )}
    </>
  );
}
