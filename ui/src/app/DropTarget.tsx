import { Import } from "lucide-react";
import { useEffect, useState } from "react";
import { desktop } from "../backend/connection";
import { EmptyState } from "../controls/Notice";
import { type DropClaim, dropClaims } from "../core/dropping";
import { dialog, openDialog } from "../navigation/dialogs";

/** This only opens the dialog, which says who will see the content before anything is read. */
const importing: DropClaim = { title: "Drop to import", take: (paths) => openDialog({ name: "import", paths }) };

function taker(): DropClaim | undefined {
  const open = dialog.get();
  if (!open) return dropClaims.get().at(-1) ?? importing;
  if (open.name === "file") return { title: "Drop to add", take: (paths) => openDialog({ ...open, paths }) };
  return open.name === "import" ? importing : undefined;
}

export function DropTarget() {
  const [title, setTitle] = useState<string>();
  useEffect(
    () =>
      desktop?.onFileDrag((drag) => {
        setTitle(drag.type === "over" ? taker()?.title : undefined);
        if (drag.type === "drop" && drag.paths.length > 0) taker()?.take(drag.paths);
      }),
    [],
  );
  if (!title) return null;
  return (
    <div className="pointer-events-none fixed inset-3 z-70 flex rounded-2xl border-2 border-dashed border-accent bg-canvas/95">
      <EmptyState icon={Import} title={title} />
    </div>
  );
}
