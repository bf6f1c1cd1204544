import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { Conversation } from "../conversation/Conversation";
import { useShownItem } from "../conversation/useShownItem";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { Markdown } from "../markdown/Markdown";
import type { Opened } from "../navigation/route";
import { switchTo } from "../workspaces/switching";

/** A hit in another workspace, to read only: this page writes to none but its own. */
export function Elsewhere({ opened, workspace }: { opened: Opened; workspace: string }) {
  const { item, error, browsing } = useShownItem(opened);
  const name = useData("workspace.list", {}).data?.find(({ slug }) => slug === workspace)?.name;
  return (
    <>
      <Notice bar actions={<Button onClick={() => switchTo(workspace)}>Switch to it</Button>}>
        This is in another workspace, “<bdi>{name}</bdi>”.
      </Notice>
      <FailureNote error={error} />
      {item && (
        <h2 dir="auto" className="column py-4 text-xl font-semibold">
          {titleOf(item)}
        </h2>
      )}
      {item?.messages && <Conversation item={item} writable={false} browsing={browsing} workspace={workspace} />}
      {item && !item.messages && (
        <div tabIndex={0} className="overflow-y-auto pb-10">
          <div className="column">
            <Markdown text={item.body} />
          </div>
        </div>
      )}
    </>
  );
}
