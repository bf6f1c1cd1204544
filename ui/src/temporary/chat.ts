// A chat that exists only in this module's memory, for as long as it is on screen. The core is given all of it with
// each message, and keeps none.
import type { Sampling, Upload, Usage } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { confirm } from "../controls/confirm";
import { Store } from "../controls/store";
import { confirmReader } from "../conversation/consent";
import { newTicket } from "../conversation/sending";
import type { ModelChoice } from "../models/choice";
import { departureGuard } from "../navigation/route";

export type Turn = {
  id: string;
  mine: true;
  role: "user" | "assistant";
  text: string;
  attachments: Upload[];
  /** As a stored message's. */
  status: string;
  reasoning: string | null;
  model?: string;
  usage?: Usage;
  notices: string[];
  error: string | null;
};

type Chat = {
  turns: Turn[];
  text: string;
  uploads: Upload[];
  /** Fixed by the first message, if it was not chosen before. */
  model?: ModelChoice;
  thinking?: Sampling["thinking"];
  /** The providers that have had the history. */
  readers: string[];
  /** Why the last message came back. */
  error: Failure | null;
};

const blank: Chat = { turns: [], text: "", uploads: [], readers: [], error: null };

export const temporaryChat = new Store(blank);

export function change(part: Partial<Chat>): void {
  const chat = { ...temporaryChat.get(), ...part };
  temporaryChat.set(chat);
  departureGuard.set(chat.turns.length > 0 || chat.text.trim() || chat.uploads.length > 0 ? askToDiscard : null);
}

export function replyUnderWay({ turns }: Chat): Turn | undefined {
  return turns.find(({ status }) => status === "streaming");
}

export function stop(): void {
  const reply = replyUnderWay(temporaryChat.get());
  // It fails only when the account is locked, which has ended the reply already.
  if (reply) void call("chat.stop_temporary", { id: reply.id }).catch(() => undefined);
}

export function discard(): void {
  stop();
  temporaryChat.set(blank);
  departureGuard.set(null);
}

async function askToDiscard(): Promise<boolean> {
  const text = "It is not saved anywhere, and cannot be brought back.";
  const agreed = await confirm({ title: "Discard this temporary chat?", text, accept: "Discard", danger: true });
  if (agreed) discard();
  return agreed;
}

export async function chooseTemporaryModel(model: ModelChoice): Promise<void> {
  const { provider } = model;
  const { turns, readers } = temporaryChat.get();
  const warning = `Your next message sends all of this chat to ${provider}, which has not had it.`;
  if (turns.length > 0 && !readers.includes(provider) && !(await confirmReader(provider, warning))) return;
  change({ model });
}

function newTurn(part: Pick<Turn, "role"> & Partial<Turn>): Turn {
  return {
    id: newTicket(),
    mine: true,
    text: "",
    attachments: [],
    status: "complete",
    reasoning: null,
    notices: [],
    error: null,
    ...part,
  };
}

/** Sends what has been written. If no reply comes of it, it goes back to where it was written. */
export async function send(model: ModelChoice): Promise<void> {
  const { turns, text, uploads, thinking, readers } = temporaryChat.get();
  const asked = [...turns, newTurn({ role: "user", text, attachments: uploads })];
  const reply = newTurn({ role: "assistant", status: "streaming", model: model.model });
  change({ turns: [...asked, reply], text: "", uploads: [], model, error: null });
  const messages = asked
    .filter((turn) => turn.role === "user" || turn.text)
    .map(({ role, text, attachments }) => ({ role, text, attachments }));
  const outcome = await call("chat.temporary", { id: reply.id, messages, ...model, sampling: { thinking } }).catch(
    (thrown) => Failure.from(thrown),
  );

  const now = temporaryChat.get();
  if (replyUnderWay(now) !== reply) return;
  if (outcome instanceof Failure) {
    const written = [text, now.text].filter(Boolean).join("\n");
    return change({ turns, text: written, uploads: [...uploads, ...now.uploads], error: outcome });
  }
  const { reasoning, usage, warnings: notices, error, stopped } = outcome;
  const status = stopped ? "stopped" : error ? "interrupted" : "complete";
  change({
    turns: [...asked, { ...reply, text: outcome.text, reasoning, usage, notices, error, status }],
    readers: [...readers, model.provider],
  });
}
