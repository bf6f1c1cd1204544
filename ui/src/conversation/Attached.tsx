import type { Reference } from "../backend/commands";

import { perform } from "../core/commands";
import { Warnings } from "../core/Feedback";
import { ItemChip } from "../core/ItemChip";
import { newChat, unborn, useChatSettings } from "./choices";

type Props = { conversation: string };

export function useAttached(id: string) {
  const { contexts = [], prompts = [], warnings } = useChatSettings(id).data ?? {};
  const replace = (all: Reference[]) => {
    if (id === unborn)
      return newChat.set({
        ...newChat.get(),
        prompts: all.filter(isPrompt),
        contexts: all.filter((item) => !isPrompt(item)),
      });
    const ids = (asPrompt: boolean) => all.filter((item) => isPrompt(item) === asPrompt).map((item) => item.id);
    return perform("chat.configure", { id, prompts: ids(true), contexts: ids(false) }, { quiet: true });
  };
  const isPrompt = (item: Reference) => prompts.includes(item) || (item.kind === "prompt" && !contexts.includes(item));
  return { attached: [...prompts, ...contexts], warnings, replace };
}

/** The prompts, contexts and folders that go with every message. */
export function Attached({ conversation }: Props) {
  const { attached, replace } = useAttached(conversation);
  return attached.map((item) => (
    <ItemChip key={item.id} item={item} onRemove={() => replace(attached.filter((other) => other !== item))} />
  ));
}

export function AttachedWarnings({ conversation }: Props) {
  return <Warnings warnings={useAttached(conversation).warnings} />;
}
