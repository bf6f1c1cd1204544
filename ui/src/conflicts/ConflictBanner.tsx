import type { ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { show } from "../navigation/route";

/** Shown under the text, so that its arrival moves nothing that is being typed. */
export function ConflictBanner({ item }: { item: ItemSummary }) {
  const { me, personal } = useWorkspace();
  const copies = useData("conflict.list", {}).data?.filter(({ conflict }) => conflict?.forked_from === item.id) ?? [];
  const mine = copies.find(({ conflict }) => personal || conflict?.forked_by_user === me);
  const copy = item.conflict ? item : (mine ?? copies[0]);
  if (!copy?.conflict) return null;
  const { forked_by_user, original_title } = copy.conflict;
  return (
    <Notice
      bar
      tone="warn"
      actions={<Button onClick={() => show({ type: "conflicts" }, { id: copy.id })}>Review</Button>}
    >
      {copy === item ? (
        <>
          This is a copy of “<bdi>{original_title}</bdi>”, made when two changes collided.
        </>
      ) : mine ? (
        "This was also changed elsewhere. Your version is safe in a copy."
      ) : (
        <>
          <bdi>{forked_by_user}</bdi> changed this at the same time. Their version is in a copy.
        </>
      )}
    </Notice>
  );
}
