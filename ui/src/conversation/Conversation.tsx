import { MessageSquare } from "lucide-react";
import type { Item } from "../backend/commands";
import { EmptyState } from "../controls/Notice";
import { Composer } from "./Composer";
import { Thread } from "./Thread";

type ConversationProps = {
  item: Item;
  writable: boolean;
  /** The message through which the shown branch runs. */
  branch: string | undefined;
  onBranch: (id: string) => void;
};

export function Conversation({ item, writable, branch, onBranch }: ConversationProps) {
  const messages = item.messages ?? [];
  return (
    <>
      {messages.length > 0 ? (
        <Thread messages={messages} sought={branch} onBranch={onBranch} />
      ) : (
        <EmptyState icon={MessageSquare} title="No messages yet" text={writable && "Write the first one below."} />
      )}
      {writable && <Composer conversation={item.id} parent={messages.at(-1)?.id} onSent={onBranch} />}
    </>
  );
}
