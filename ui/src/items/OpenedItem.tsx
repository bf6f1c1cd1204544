import { FileQuestion } from "lucide-react";
import { useEffect } from "react";
import { Button } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { useShownItem } from "../conversation/useShownItem";
import { perform } from "../core/commands";
import { SoughtPassage, usePassage } from "../core/passage";
import { open, type Opened } from "../navigation/route";
import { ItemView } from "./ItemView";

/** Must be keyed by what is opened. */
export function OpenedItem({ opened }: { opened: Opened }) {
  const { item, error, browsing } = useShownItem(opened);
  const passage = usePassage(opened);
  const unread = item?.unread && item.version;
  useEffect(() => {
    if (unread) void perform("item.mark_read", { id: opened.id });
  }, [opened.id, unread]);
  if (error && (!item || error.code === "not_found")) {
    return (
      <EmptyState icon={FileQuestion} title="This item cannot be shown" text={error.message}>
        <Button onClick={() => open(null)}>Close</Button>
      </EmptyState>
    );
  }
  return (
    <SoughtPassage value={passage}>
      {item && <ItemView item={item} opened={opened} browsing={browsing} />}
    </SoughtPassage>
  );
}
