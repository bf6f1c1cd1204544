import { Info } from "lucide-react";
import { useEffect, useState } from "react";
import { onEvent } from "../backend/connection";
import { withoutCommands } from "../backend/failure";
import { openDialog } from "../navigation/dialogs";

/** What the core had to say about the latest search. It goes under the results, so that they do not move. */
export function SearchNotice({ searching }: { searching: boolean }) {
  const [text, setText] = useState("");
  useEffect(() => onEvent((event) => event.type === "notice" && event.task === "search" && setText(event.text)), []);
  useEffect(() => {
    if (searching) setText("");
  }, [searching]);
  return (
    text && (
      <p role="status" className="caption flex shrink-0 gap-2 border-t px-4 py-2 wrap-anywhere">
        <Info className="mt-px size-3.5" />
        <span>
          {withoutCommands(text)}{" "}
          <button type="button" className="text-link" onClick={() => openDialog({ name: "settings", part: "recall" })}>
            Recall settings
          </button>
        </span>
      </p>
    )
  );
}
