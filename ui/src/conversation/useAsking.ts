import { useState } from "react";
import type { Ask, Item } from "../backend/commands";
import { call, onEvent } from "../backend/connection";
import { Failure } from "../backend/failure";
import { refresh } from "../core/queries";
import { moveUnsent, setAside, unsentKey, unsentText, unsentUploads } from "../drafts/unsent";
import { visitDialog } from "../navigation/dialogs";
import { route, show } from "../navigation/route";
import { settleRecall } from "../recall/agreement";
import { leftOutOf, setLeftOut } from "../recall/leftOut";
import { askWith, type Choices, forgetNewChat, readChoices, readDefaults, unborn } from "./choices";
import { seekConsent } from "./consent";
import { newTicket, sendToModel, sendToPeople, type Sent, startWithModel } from "./sending";
import type { Browsing } from "./useShownItem";

export type Question = Pick<
  Ask,
  "text" | "parent" | "attachments" | "attachments_of" | "resume" | "leave_out" | "ticket"
>;

export type Asking = {
  /** A message is on its way, or this person's reply is coming in. */
  busy: boolean;
  /** Why the last message was not kept. A reply that fails says so itself. */
  error: Failure | null;
  /** Gives whether the message is in the conversation, whatever became of its reply. */
  send: (question: Question) => Promise<boolean>;
};

/** `deliver` gives nothing where the person has thought better of it. */
function useSending(deliver: (question: Question) => Promise<Sent | undefined>): Asking {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<Failure | null>(null);
  async function send(question: Question): Promise<boolean> {
    setBusy(true);
    setError(null);
    const sent = await deliver(question).catch((thrown) => ({ kept: false, error: Failure.from(thrown) }));
    setError(sent?.error ?? null);
    setBusy(false);
    return sent?.kept ?? false;
  }
  return { busy, error, send };
}

const askForModel = () => visitDialog({ name: "model" });

/** Has the person choose a model if the chat has none. */
async function settledChoices(conversation: string, ask = askForModel): Promise<Choices> {
  const defaults = await readDefaults();
  const choices = await readChoices(conversation, defaults);
  if (choices.model) return choices;
  await ask();
  return readChoices(conversation, defaults);
}

/** Sends to the chat's model or, in a discussion, to the other people. */
export function useAsking({ id: conversation, people, messages }: Item, { onBranch }: Browsing): Asking {
  const last = messages?.at(-1);
  const asking = useSending(async (question) => {
    if (people) {
      onBranch(undefined);
      return sendToPeople(conversation, question.text ?? "");
    }
    const choices = await settledChoices(conversation);
    const told = choices.model && (await seekConsent(conversation, choices.model));
    if (!told) return;
    // A reply is continued where it stands, on whichever branch that is.
    const parent = question.resume ? undefined : last?.id;
    const asked = { ...askWith(conversation, choices), pin: true, parent, ...question };
    if (!(await settleRecall(asked))) return;
    if (!question.resume) onBranch(undefined);
    return sendToModel(conversation, asked, told);
  });
  return { ...asking, busy: asking.busy || (last?.status === "streaming" && last.mine) };
}

/** Where a new chat goes. */
export type Destination = Pick<Ask, "folder" | "tags">;

/** Makes a chat, or a discussion, with its first message, and opens it unless the person has gone elsewhere. */
export function useStarting(people: boolean, destination: Destination, askForKey: () => void): Asking {
  async function start(question: Question): Promise<string | undefined> {
    const { folder: parent, tags } = destination;
    if (people)
      return (await call("item.add", { kind: "conversation", title: "", people, body: question.text, parent, tags }))
        .id;
    const choices = await settledChoices(unborn, async () =>
      (await call("provider.list", {})).length > 0 ? askForModel() : askForKey(),
    );
    const asked = { ...askWith(unborn, choices), ...destination, pin: true, ...question };
    if (choices.model && (await settleRecall(asked))) return startWithModel(asked);
  }
  return useSending(async (question) => {
    const here = route.get();
    const id = await start(question);
    if (!id) return;
    void refresh();
    if (route.get() === here) {
      forgetNewChat();
      moveUnsent(unsentKey(unborn), unsentKey(id), !people);
      show({ type: "chat" }, { id, fresh: true });
    }
    return { kept: true, error: null };
  });
}

/** Sends what has been written for a conversation. It comes back if it could not be kept. */
export async function sendWritten(conversation: string, asking: Asking, withFiles: boolean): Promise<void> {
  const key = unsentKey(conversation);
  const [text, attachments, leave_out] = [unsentText(key) ?? "", withFiles ? unsentUploads(key) : [], leftOutOf(key)];
  if (!text.trim() && attachments.length === 0) return;
  const ticket = newTicket();
  const aside = setAside(conversation, ticket, withFiles);
  const stop = onEvent((event) => event.type === "asked" && event.ticket === ticket && aside.drop());
  setLeftOut(key, []);
  if (await asking.send({ text, attachments, leave_out, ticket }).finally(stop)) return aside.drop();
  aside.giveBack();
  setLeftOut(key, [...leave_out, ...leftOutOf(key)]);
}
