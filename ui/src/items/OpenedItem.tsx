import { useQuery } from "@tanstack/react-query";
import { FileQuestion } from "lucide-react";
import { useState } from "react";
import { Button } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { dataQuery } from "../core/queries";
import { open, type Opened } from "../navigation/route";
import { ItemView } from "./ItemView";

/** Must be keyed by what is opened. */
export function OpenedItem({ opened }: { opened: Opened }) {
  const [branch, setBranch] = useState(opened.message);
  // Never from the cache: an editor that started from an old version would conflict with its own author's last save.
  const { data: item, error } = useQuery({
    ...dataQuery("item.show", { id: opened.id, branch }, { keepPrevious: true }),
    gcTime: 0,
  });
  if (error && (!item || error.code === "not_found")) {
    return (
      <EmptyState icon={FileQuestion} title="This item cannot be shown" text={error.message}>
        <Button onClick={() => open(null)}>Close</Button>
      </EmptyState>
    );
  }
  return item && <ItemView item={item} fresh={opened.fresh ?? false} branch={branch} onBranch={setBranch} />;
}
