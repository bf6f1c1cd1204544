import type { Reference } from "../backend/commands";
import { Picker } from "../controls/Picker";
import { perform } from "../core/commands";
import { Warnings } from "../core/Feedback";
import { ItemChip } from "../core/ItemChip";
import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";

type Props = { conversation: string };

function useAttached(id: string) {
  const { contexts = [], prompts = [], warnings } = useData("chat.settings", { id }).data ?? {};
  const replace = (all: Reference[]) => {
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

export function AttachPicker({ conversation }: Props) {
  const { attached, replace } = useAttached(conversation);
  const offer = (items: Reference[] = []) =>
    items
      .filter((item) => !attached.some(({ id }) => id === item.id))
      .map((item) => ({ label: titleOf(item), icon: kindOf(item.kind).icon, run: () => replace([...attached, item]) }));
  const groups = {
    Contexts: offer(useData("item.list", { kind: "context", archived: false }).data),
    Prompts: offer(useData("item.list", { kind: "prompt", archived: false }).data),
    "Folders, searched for each question": offer(useData("item.list", { kind: "folder" }).data),
    Documents: offer(useData("item.list", { kind: "document", archived: false }).data),
    "Built-in prompts": offer(useData("starter.list", {}).data?.filter(({ kind }) => kind === "prompt")),
  };
  return (
    <Picker
      title="Add to this conversation"
      placeholder="Add a context, a prompt or a folder…"
      onClose={closeDialog}
      groups={() => groups}
    />
  );
}
