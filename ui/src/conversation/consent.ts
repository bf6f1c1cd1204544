// A provider is a reader, so none is given a chat's history until the person has agreed.
import type { ModelChange } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { confirm } from "../controls/confirm";
import { perform } from "../core/commands";
import type { ModelChoice } from "../models/choice";

export function confirmReader(provider: string, text: string): Promise<boolean> {
  return confirm({ title: `Send this chat to ${provider}?`, text, accept: `Use ${provider}` });
}

/** Gives what the person was told, if anything had to be, and null if they declined. */
export async function seekConsent(id: string, choice: ModelChoice): Promise<ModelChange | null> {
  const told = await perform("chat.check_model", { id, ...choice });
  if (told?.warning && !(await confirmReader(choice.provider, withoutCommands(told.warning)))) return null;
  return told;
}
