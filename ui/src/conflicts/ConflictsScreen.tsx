import { ChevronLeft, ChevronRight, CircleCheck } from "lucide-react";
import { Button, IconButton } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { useStore } from "../controls/store";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { open, route, show } from "../navigation/route";
import { SectionTabs } from "../navigation/SectionTabs";
import { inboxTabs } from "../navigation/sections";
import { Review } from "./Review";

/** Takes both panes, since two texts side by side need the width. */
export function ConflictsScreen() {
  const { personal } = useWorkspace();
  const { opened } = useStore(route);
  const { data: copies, error } = useData("conflict.list", {});
  const index = Math.max(0, copies?.findIndex(({ id }) => id === opened?.id) ?? 0);
  const id = copies?.[index]?.id;
  const copy = useData("item.show", { id: id ?? "" }, { enabled: id !== undefined });
  const step = (by: number) => ({
    disabled: !copies?.[index + by],
    onClick: () => open({ id: copies?.[index + by]?.id ?? "" }),
  });
  return (
    <ContentPane label="Conflict review">
      <PaneHeader>
        {personal ? <PaneTitle>Conflicts</PaneTitle> : <SectionTabs title="Inbox" tabs={inboxTabs} />}
        {copies && copies.length > 1 && (
          <>
            <IconButton label="Previous conflict" icon={ChevronLeft} {...step(-1)} />
            <span className="caption tabular-nums">
              {index + 1} of {copies.length}
            </span>
            <IconButton label="Next conflict" icon={ChevronRight} {...step(1)} />
          </>
        )}
      </PaneHeader>
      <FailureNote error={error ?? copy.error} />
      {copy.data?.conflict && (
        <Review key={id} copy={copy.data} conflict={copy.data.conflict} last={copies?.length === 1} />
      )}
      {copies?.length === 0 && (
        <EmptyState
          icon={CircleCheck}
          title="No conflicts"
          text="When the same lines change in two places at once, both versions are kept and show up here."
        >
          <Button onClick={() => show({ type: "all" })}>Go to the Library</Button>
        </EmptyState>
      )}
    </ContentPane>
  );
}
