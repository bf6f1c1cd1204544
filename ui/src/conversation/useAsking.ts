import { useState } from "react";
import type { Answered, Ask, Item } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { showCaveats } from "../core/commands";
import { refresh } from "../core/queries";
import { useSettings } from "../core/settings";
import { useChosenModel } from "../models/choice";
import { openDialog } from "../navigation/dialogs";
import type { Browsing } from "./useShownItem";

export type Question = Pick<Ask, "text" | "parent" | "attachments">;

export type Asking = {
  /** A message is on its way, or this person's reply is coming in. */
  busy: boolean;
  /** Why the last message was not kept. A reply that fails says so itself. */
  error: Failure | null;
  /** All that the model would be asked with. */
  request: (question: Question) => Ask;
  /** Gives whether the message is in the conversation, whatever became of its reply. */
  send: (question: Question) => Promise<boolean>;
};

async function lastMessage(id: string): Promise<string | undefined> {
  const item = await call("item.show", { id, last: 1 }).catch(() => null);
  return item?.messages?.findLast(({ mine }) => mine)?.id;
}

/** A reply shows its own notices. The rest are for this person alone. */
async function tellWarnings({ conversation, message, warnings }: Answered): Promise<void> {
  if (warnings.length === 0) return;
  const item = await call("item.show", { id: conversation, branch: message, last: 1 }).catch(() => null);
  const shown = item?.messages?.find(({ id }) => id === message)?.notices ?? [];
  showCaveats({ warnings: warnings.filter((warning) => !shown.includes(warning)) });
}

export function unsentKey(conversation: string): string {
  return `message:${conversation}`;
}

/** What goes with every message, by this person's choices. */
export function useUsualAsk(conversation: string): Ask {
  return { conversation, tools: useSettings().chat_tools === true ? "ask" : undefined, ...useChosenModel() };
}

/** Sends to the chosen model or, in a discussion, to the other people. */
export function useAsking({ id: conversation, people, messages }: Item, { onBranch }: Browsing): Asking {
  const usual = useUsualAsk(conversation);
  const [pending, setPending] = useState(false);
  const [error, setError] = useState<Failure | null>(null);
  const last = messages?.at(-1);
  const request = (question: Question): Ask => ({ ...usual, parent: last?.id, ...question });

  async function send(question: Question): Promise<boolean> {
    if (!people && !usual.model) {
      openDialog({ name: "model" });
      return false;
    }
    setPending(true);
    setError(null);
    const before = await lastMessage(conversation);
    onBranch(undefined);
    try {
      if (people) await call("message.add", { conversation, text: question.text ?? "" });
      else await tellWarnings(await call("chat.send", request(question)));
      return true;
    } catch (thrown) {
      const kept = ![before, undefined].includes(await lastMessage(conversation));
      if (!kept) setError(Failure.from(thrown));
      return kept;
    } finally {
      // The next message must follow this reply, so it waits until the reply is on screen.
      await refresh();
      setPending(false);
    }
  }

  return { busy: pending || (last?.status === "streaming" && last.mine), error, request, send };
}
