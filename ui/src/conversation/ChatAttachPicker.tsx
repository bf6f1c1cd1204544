import { AttachPicker } from "../core/AttachPicker";
import { useAttached } from "./Attached";

export function ChatAttachPicker({ conversation }: { conversation: string }) {
  const { attached, replace } = useAttached(conversation);
  return (
    <AttachPicker
      title="Add to this chat"
      withPrompts
      attached={attached}
      onAttach={(item) => replace([...attached, item])}
    />
  );
}
