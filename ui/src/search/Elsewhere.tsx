import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { PaneHeader, PaneTitle } from "../controls/Pane";
import { Conversation } from "../conversation/Conversation";
import { useShownItem } from "../conversation/useShownItem";
import { FailureNote } from "../core/Feedback";
import { FindBar } from "../core/FindBar";
import { titleOf } from "../core/kinds";
import { MarksIn } from "../core/Marks";
import { useData } from "../core/queries";
import { Markdown } from "../markdown/Markdown";
import { BackButton } from "../navigation/BackButton";
import type { Opened } from "../navigation/route";
import { switchTo } from "../workspaces/switching";

/** A hit in another workspace, to read only: this page writes to none but its own. */
export function Elsewhere({ opened, workspace }: { opened: Opened; workspace: string }) {
  const { item, error, browsing } = useShownItem(opened);
  const name = useData("workspace.list", {}).data?.find(({ slug }) => slug === workspace)?.name;
  return (
    <>
      <PaneHeader>
        <BackButton />
        <PaneTitle>{item && titleOf(item)}</PaneTitle>
      </PaneHeader>
      <Notice bar actions={<Button onClick={() => switchTo(workspace)}>Switch to it</Button>}>
        This is in another workspace, “<bdi>{name}</bdi>”.
      </Notice>
      <FailureNote error={error} />
      <FindBar />
      {item?.messages && <Conversation item={item} writable={false} browsing={browsing} workspace={workspace} />}
      {item && !item.messages && (
        <div tabIndex={0} className="overflow-y-auto pt-4 pb-10">
          <div className="column">
            <MarksIn text={item.body}>
              <Markdown text={item.body} />
            </MarksIn>
          </div>
        </div>
      )}
    </>
  );
}
