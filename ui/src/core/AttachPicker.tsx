import type { Reference } from "../backend/commands";
import { Picker } from "../controls/Picker";
import { closeDialog } from "../navigation/dialogs";
import { kindOf, titleOf } from "./kinds";
import { useData } from "./queries";

type AttachPickerProps = {
  title: string;
  withPrompts?: boolean;
  attached: Reference[];
  onAttach: (item: Reference) => unknown;
};

/** Offers what a model can be given to read, and has not been given yet. */
export function AttachPicker({ title, withPrompts = false, attached, onAttach }: AttachPickerProps) {
  const offer = (items: Reference[] = []) =>
    items
      .filter((item) => (withPrompts || item.kind !== "prompt") && !attached.some(({ id }) => id === item.id))
      .map((item) => ({ label: titleOf(item), icon: kindOf(item.kind).icon, run: () => onAttach(item) }));
  const groups = {
    Contexts: offer(useData("item.list", { kind: "context", archived: false }).data),
    Prompts: offer(useData("item.list", { kind: "prompt", archived: false }).data),
    "Folders, searched for each question": offer(useData("item.list", { kind: "folder" }).data),
    Notes: offer(useData("item.list", { kind: "document", archived: false }).data),
    "Built-in prompts": offer(useData("starter.list", {}).data?.filter(({ kind }) => kind === "prompt")),
  };
  return (
    <Picker
      title={title}
      placeholder={`Add a context, ${withPrompts ? "a prompt" : "a note"} or a folder…`}
      onClose={closeDialog}
      groups={() => groups}
    />
  );
}
