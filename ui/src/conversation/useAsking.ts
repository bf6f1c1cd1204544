import { useState } from "react";
import type { Ask, Item } from "../backend/commands";
import { Failure } from "../backend/failure";
import { openDialog } from "../navigation/dialogs";
import { settleRecall } from "../recall/agreement";
import { askWith, readChoices, useDefaults } from "./choices";
import { seekConsent } from "./consent";
import { sendToModel, sendToPeople } from "./sending";
import type { Browsing } from "./useShownItem";

export type Question = Pick<Ask, "text" | "parent" | "attachments" | "resume" | "leave_out">;

export type Asking = {
  /** A message is on its way, or this person's reply is coming in. */
  busy: boolean;
  /** Why the last message was not kept. A reply that fails says so itself. */
  error: Failure | null;
  /** Gives whether the message is in the conversation, whatever became of its reply. */
  send: (question: Question) => Promise<boolean>;
};

export function unsentKey(conversation: string): string {
  return `message:${conversation}`;
}

/** Sends to the chat's model or, in a discussion, to the other people. */
export function useAsking({ id: conversation, people, messages }: Item, { onBranch }: Browsing): Asking {
  const defaults = useDefaults();
  const [pending, setPending] = useState(false);
  const [error, setError] = useState<Failure | null>(null);
  const last = messages?.at(-1);

  async function ask(question: Question) {
    const choices = await readChoices(conversation, defaults);
    if (!choices.model) return openDialog({ name: "model" });
    const told = await seekConsent(conversation, choices.model);
    if (!told) return;
    // A reply is continued where it stands, on whichever branch that is.
    const parent = question.resume ? undefined : last?.id;
    const asked = { ...askWith(conversation, choices), pin: true, parent, ...question };
    if (!(await settleRecall(asked))) return;
    if (!question.resume) onBranch(undefined);
    return sendToModel(conversation, asked, told);
  }

  async function send(question: Question): Promise<boolean> {
    setPending(true);
    setError(null);
    if (people) onBranch(undefined);
    try {
      const sent = await (people ? sendToPeople(conversation, question.text ?? "") : ask(question));
      setError(sent?.error ?? null);
      return sent?.kept ?? false;
    } catch (thrown) {
      setError(Failure.from(thrown));
      return false;
    } finally {
      setPending(false);
    }
  }

  return { busy: pending || (last?.status === "streaming" && last.mine), error, send };
}
