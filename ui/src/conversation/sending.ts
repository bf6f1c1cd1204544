import type { Answered, Ask, Message, ModelChange } from "../backend/commands";
import { call, onEvent } from "../backend/connection";
import { Failure, withoutCommands } from "../backend/failure";
import { showCaveats } from "../core/commands";
import { refresh } from "../core/queries";
import { setLeftOut } from "../recall/leftOut";

export type Sent = {
  /** Whether the message is in the conversation, whatever became of its reply. */
  kept: boolean;
  /** A failure that the conversation does not show by itself. */
  error: Failure | null;
};

async function lastOfMine(id: string): Promise<Message | undefined> {
  const item = await call("item.show", { id, last: 1 }).catch(() => null);
  return item?.messages?.findLast(({ mine }) => mine);
}

/** A reply shows its own notices. The rest are for this person alone. */
async function tellWarnings({ conversation, message, warnings }: Answered, told: ModelChange): Promise<void> {
  if (warnings.length === 0) return;
  const item = await call("item.show", { id: conversation, branch: message, last: 1 }).catch(() => null);
  const shown = item?.messages?.find(({ id }) => id === message)?.notices ?? [];
  showCaveats({ warnings: warnings.filter((warning) => warning !== told.warning && !shown.includes(warning)) });
}

async function attempt(conversation: string, send: () => Promise<unknown>): Promise<Sent> {
  const before = await lastOfMine(conversation);
  try {
    await send();
    return { kept: true, error: null };
  } catch (thrown) {
    const [error, after] = [Failure.from(thrown), await lastOfMine(conversation)];
    const kept = !!after && after.id !== before?.id;
    const shown = kept || withoutCommands(after?.error ?? "") === error.message;
    return { kept, error: shown ? null : error };
  } finally {
    // The next message must follow this reply, so it waits until the reply is on screen.
    await refresh();
  }
}

export function sendToPeople(conversation: string, text: string): Promise<Sent> {
  return attempt(conversation, () => call("message.add", { conversation, text }));
}

/** What was removed from a question is where an edit of it starts from. */
async function noteLeftOut(conversation: string, { text, leave_out }: Ask): Promise<void> {
  const question = text && leave_out?.length && (await lastOfMine(conversation))?.parent;
  if (question) setLeftOut(question, leave_out);
}

/** `told` comes from `seekConsent`. */
export async function sendToModel(conversation: string, ask: Ask, told: ModelChange): Promise<Sent> {
  const sent = await attempt(conversation, async () => tellWarnings(await call("chat.send", ask), told));
  if (sent.kept) await noteLeftOut(conversation, ask);
  return sent;
}

/** Tells the events of one question or reply from those of others. */
export function newTicket(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** An event may come a little after the failure of the call that sent it. */
const longestDelay = 500;

/** Gives the new chat's id as soon as its question is saved. Whatever fails after that shows in its reply. */
export async function startWithModel(ask: Ask): Promise<string> {
  const ticket = ask.ticket ?? newTicket();
  let stop: (() => void) | undefined;
  const conversation = await new Promise<string>((resolve, reject) => {
    stop = onEvent((event) => event.type === "asked" && event.ticket === ticket && resolve(event.conversation));
    call("chat.send", { ...ask, ticket })
      .then((answered) => {
        resolve(answered.conversation);
        return tellWarnings(answered, { warning: null });
      })
      .catch((thrown) => setTimeout(() => reject(Failure.from(thrown)), longestDelay))
      .finally(() => void refresh());
  }).finally(() => stop?.());
  await noteLeftOut(conversation, ask);
  return conversation;
}
