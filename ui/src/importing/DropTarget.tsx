import { Import } from "lucide-react";
import { useEffect, useState } from "react";
import { desktop } from "../backend/connection";
import { EmptyState } from "../controls/Notice";
import { dialog, openDialog } from "../navigation/dialogs";

/** A drop only opens the import dialog, which says who will see the content before anything is read. */
export function DropTarget() {
  const [over, setOver] = useState(false);
  useEffect(
    () =>
      desktop?.onFileDrag((drag) => {
        const welcome = [undefined, "import"].includes(dialog.get()?.name);
        setOver(welcome && drag.type === "over");
        if (welcome && drag.type === "drop" && drag.paths.length > 0) openDialog({ name: "import", paths: drag.paths });
      }),
    [],
  );
  if (!over) return null;
  return (
    <div className="pointer-events-none fixed inset-3 z-70 flex rounded-2xl border-2 border-dashed border-accent bg-canvas/95">
      <EmptyState icon={Import} title="Drop to import" text="A ChatGPT export, or a folder of Markdown files" />
    </div>
  );
}
