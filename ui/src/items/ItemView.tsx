import { BookOpenText, Star } from "lucide-react";
import { lazy, Suspense, useRef, useState } from "react";
import type { Item } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { PaneHeader } from "../controls/Pane";
import { useStore } from "../controls/store";
import { capitalised } from "../controls/wording";
import { ConflictBanner } from "../conflicts/ConflictBanner";
import { Conversation } from "../conversation/Conversation";
import { perform } from "../core/commands";
import { kindOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import type { Draft } from "../drafts/draft";
import { useDraft } from "../drafts/drafts";
import { Markdown } from "../markdown/Markdown";
import { show } from "../navigation/route";
import { favouriteAction } from "./actions";
import { pathOf, useFolders } from "./folders";
import { Heading } from "./Heading";
import { ItemMenu } from "./ItemMenu";

const Editor = lazy(() => import("../editor/Editor"));

function SaveState({ draft }: { draft: Draft }) {
  const { unsaved, failure } = useStore(draft.state);
  return (
    <span className={`px-1.5 text-xs ${failure ? "text-danger" : "text-soft"}`}>
      {failure ? "Not saved" : unsaved ? "Saving…" : "Saved"}
    </span>
  );
}

function Preview({ draft }: { draft: Draft }) {
  return (
    <div className="pb-16">
      <Markdown text={useStore(draft.state).body} />
    </div>
  );
}

function Place({ item }: { item: Item }) {
  const parent = useFolders().find(({ folder }) => folder.id === item.parent);
  const { icon: Icon, name } = kindOf(item.kind);
  return (
    <p className="flex min-w-0 flex-1 items-center gap-2 text-soft">
      <Icon />
      <bdi className="truncate">
        {parent ? pathOf(parent) : capitalised(name)}
        {item.archived && " · Archived"}
      </bdi>
    </p>
  );
}

type ItemViewProps = { item: Item; fresh: boolean; branch: string | undefined; onBranch: (id: string) => void };

export function ItemView({ item, fresh, branch, onBranch }: ItemViewProps) {
  const { rights } = useWorkspace();
  const draft = useDraft(item);
  const [reading, setReading] = useState(false);
  const content = useRef<HTMLDivElement>(null);
  const { hasText } = kindOf(item.kind);
  const isFolder = item.kind === "folder";
  const isConversation = item.kind === "conversation";
  const known = hasText || isFolder || isConversation;
  const writable = rights.write && item.writable && !item.trashed && known;
  const editing = writable && hasText && !reading;
  const star = favouriteAction(item);
  const focusText = () => content.current?.querySelector<HTMLElement>(".cm-content, textarea")?.focus();
  const heading = <Heading item={item} draft={draft} writable={writable} fresh={fresh} onEnter={focusText} />;
  return (
    <>
      <PaneHeader>
        <Place item={item} />
        {writable && <SaveState draft={draft} />}
        {writable && hasText && (
          <IconButton
            label="Reading view"
            aria-pressed={reading}
            icon={BookOpenText}
            onClick={() => setReading(!reading)}
          />
        )}
        {writable && (
          <IconButton
            label={star.label}
            icon={Star}
            className={item.favourite ? "text-accent! *:fill-current" : ""}
            onClick={star.run}
          />
        )}
        <ItemMenu label="Item actions" item={item} />
      </PaneHeader>
      <div
        ref={content}
        tabIndex={writable || isConversation ? undefined : 0}
        className={`flex min-h-0 flex-1 flex-col ${isConversation ? "" : "overflow-y-auto"}`}
      >
        {heading}
        {isConversation ? (
          <Conversation item={item} writable={writable} branch={branch} onBranch={onBranch} />
        ) : (
          <div className="column">
            {isFolder && !item.trashed && (
              <Button onClick={() => show({ type: "folder", value: item.id })}>Open folder</Button>
            )}
            {editing ? (
              <Suspense>
                <Editor draft={draft} />
              </Suspense>
            ) : (
              <Preview draft={draft} />
            )}
          </div>
        )}
      </div>
      {!known && <Notice bar>This kind of item comes from a newer version of Coterie. Update to edit it.</Notice>}
      {item.trashed ? (
        <Notice
          bar
          actions={rights.write && <Button onClick={() => perform("item.untrash", { id: item.id })}>Restore</Button>}
        >
          This is in the trash.
        </Notice>
      ) : (
        <ConflictBanner item={item} />
      )}
    </>
  );
}
