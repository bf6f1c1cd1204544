// A hosted model is a reader, so nothing is recalled to one until the person has seen what would go, and agreed.
import type { Ask } from "../backend/commands";
import { call } from "../backend/connection";
import { askQuestion } from "../controls/confirm";
import { SourceList } from "./SourceList";

/** Asks, if this is the first message that would take recalled text to its provider. False if it is not to be sent. */
export async function settleRecall(ask: Ask): Promise<boolean> {
  const { provider = "", attachments } = ask;
  const agreements = await call("memory.agreements", {});
  if (agreements.some((known) => known.provider === provider && known.agreed !== null)) return true;
  // Recall goes by the text alone, so the files need not travel twice.
  const { sources, ask_first } = await call("chat.recall", { ...ask, attachments: attachments && [] });
  if (!ask_first) return true;
  const answer = await askQuestion({
    title: `Send what is recalled to ${provider}?`,
    text: `The model is not on this computer, so ${provider} would read these passages. Your answer holds for later messages too, until you change it in the settings.`,
    detail: <SourceList sources={sources} unfolded={sources.length === 1} />,
    accept: "Allow and send",
    refuse: "Never, send without",
  });
  if (answer === "withdrawn") return false;
  await call("memory.agree", { provider, agreed: answer === "accepted" });
  return true;
}
