import { TextSearch } from "lucide-react";
import { useEffect, useState } from "react";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { setSetting, useSettings } from "../core/settings";

/** Offers recall of conversations, once after each kind of occasion and never after an answer. */
export function RecallOffer({ after }: { after: "import" | "provider" }) {
  const settings = useSettings();
  const [offered, answer] = [`recall_offered_after_${after}`, settings.recall_conversations];
  const [due] = useState(answer === undefined && settings.recall !== false && !settings[offered]);
  useEffect(() => {
    if (due) void setSetting(offered, true);
  }, [due, offered]);
  if (!due || answer === false) return null;
  if (answer) return <Notice tone="good">Chats are recalled. You can change this under Recall in the settings.</Notice>;
  return (
    <div role="group" aria-label="Recall of chats" className="flex gap-3 rounded-lg border bg-panel p-3">
      <TextSearch className="mt-0.5 text-accent" />
      <div className="min-w-0">
        <p className="font-medium">Let the assistant recall your chats?</p>
        <p className="text-soft">
          Passages that bear on a new message go to the model with it. You see them first, and are asked before any go
          to a hosted provider.
        </p>
        <div className="mt-2.5 flex gap-2">
          <Button onClick={() => setSetting("recall_conversations", true)}>Recall chats</Button>
          <Button tone="quiet" onClick={() => setSetting("recall_conversations", false)}>
            No thanks
          </Button>
        </div>
      </div>
    </div>
  );
}
