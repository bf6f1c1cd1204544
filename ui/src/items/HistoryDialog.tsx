import { lazy, Suspense, useState } from "react";
import type { ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions } from "../controls/Form";
import { toast } from "../controls/toasts";
import { VirtualList } from "../controls/VirtualList";
import { Time } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";

const Comparison = lazy(() => import("../editor/Comparison"));

export function HistoryDialog({ item: { id, title } }: { item: ItemSummary }) {
  const { rights } = useWorkspace();
  const { data: entries = [], error } = useData("item.history", { id });
  const [picked, setPicked] = useState<string>();
  const revision = picked ?? (entries[1] ?? entries[0])?.revision ?? "";
  const then = useData("item.revision", { id, revision }, { enabled: revision !== "", keepPrevious: true });
  const now = useData("item.show", { id }).data;
  const restore = useCommand("item.restore");
  const differs = then.data?.body !== now?.body || then.data?.title !== now?.title;

  async function restoreChosen() {
    if (!(await restore.run({ id, revision }))) return;
    closeDialog();
    toast({ text: "Restored. The version that it replaced is in the history." });
  }

  return (
    <Dialog width="widest" title={`History of “${titleOf({ title })}”`} onClose={closeDialog}>
      <div className="flex h-[min(32rem,58vh)] overflow-hidden rounded-lg border">
        <div className="flex w-52 shrink-0 flex-col border-r bg-panel">
          <VirtualList
            label="Versions"
            count={entries.length}
            rowHeight={52}
            chosen={entries.findIndex((entry) => entry.revision === revision)}
            onChoose={(index) => setPicked(entries[index]?.revision)}
          >
            {(index) => (
              <>
                <span className="font-medium">
                  <Time at={entries[index]?.at ?? ""} exact />
                </span>
                <span className="caption truncate">
                  <bdi>{entries[index]?.author}</bdi> · {entries[index]?.changed.join(", ")}
                </span>
              </>
            )}
          </VirtualList>
        </div>
        {then.data && now && (
          <div className="flex min-w-0 flex-1 flex-col">
            <div className="caption grid grid-cols-2 divide-x border-b *:truncate *:px-4 *:py-2">
              <p>
                Then: <bdi className="font-medium text-ink">{titleOf(then.data)}</bdi>
              </p>
              <p>
                Now: <bdi className="font-medium text-ink">{titleOf(now)}</bdi>
              </p>
            </div>
            <Suspense>
              <Comparison
                left={{ label: "Text then", text: then.data.body }}
                right={{ label: "Text now", text: now.body }}
              />
            </Suspense>
          </div>
        )}
      </div>
      <FailureNote error={error ?? then.error ?? restore.error} />
      {now?.writable && rights.write && (
        <Actions>
          <Button tone="primary" disabled={!differs} busy={restore.pending} onClick={restoreChosen}>
            Restore this version
          </Button>
        </Actions>
      )}
    </Dialog>
  );
}
