import { BookOpenText, MessagesSquare, Pencil, Star } from "lucide-react";
import { useRef } from "react";
import { levels } from "../access/levels";
import type { Item } from "../backend/commands";
import { Comments, CommentsButton } from "../comments/Comments";
import { Button, IconButton } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { PaneHeader } from "../controls/Pane";
import { useStore } from "../controls/store";
import { capitalised } from "../controls/wording";
import { ConflictBanner } from "../conflicts/ConflictBanner";
import { Conversation } from "../conversation/Conversation";
import type { Browsing } from "../conversation/useShownItem";
import { perform } from "../core/commands";
import { isKnownKind, kindOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import type { Draft } from "../drafts/draft";
import { useDraft } from "../drafts/drafts";
import { TableView } from "../tables/TableView";
import { accessAction, favouriteAction } from "./actions";
import { pathOf, useFolders } from "./folders";
import { Heading } from "./Heading";
import { ItemMenu } from "./ItemMenu";
import { Page } from "./Page";
import { useReading } from "./useReading";

function SaveState({ draft }: { draft: Draft }) {
  const { unsaved, failure } = useStore(draft.state);
  return (
    <span className={`px-1.5 text-xs ${failure ? "text-danger" : "text-soft"}`}>
      {failure ? "Not saved" : unsaved ? "Saving…" : "Saved"}
    </span>
  );
}

function Place({ item }: { item: Item }) {
  const parent = useFolders().find(({ folder }) => folder.id === item.parent);
  const Icon = item.people ? MessagesSquare : kindOf(item.kind).icon;
  const place = parent
    ? pathOf(parent)
    : item.shared_by
      ? `Shared / ${item.shared_by}`
      : capitalised(item.people ? "discussion" : item.kind);
  return (
    <p className="flex min-w-0 flex-1 items-center gap-2 text-soft">
      <Icon />
      <bdi className="truncate">
        {place}
        {item.archived && " · Archived"}
      </bdi>
    </p>
  );
}

export function ItemView({ item, fresh, browsing }: { item: Item; fresh: boolean; browsing: Browsing }) {
  const { rights, personal } = useWorkspace();
  const draft = useDraft(item);
  const [reading, setReading] = useReading(item, fresh);
  const content = useRef<HTMLDivElement>(null);
  const { id, kind } = item;
  const { hasText = false } = kindOf(kind);
  const known = isKnownKind(kind);
  const writable = rights.write && item.writable && !item.trashed && known;
  const isChat = kind === "conversation" && !item.people;
  const scrollsItself = kind === "conversation" || kind === "table";
  const star = favouriteAction(item);
  const focusText = () => content.current?.querySelector<HTMLElement>(".cm-content, textarea")?.focus();
  return (
    <>
      <PaneHeader>
        <Place item={item} />
        {writable && hasText && <SaveState draft={draft} />}
        {writable && hasText && (
          <IconButton
            label={reading ? "Edit" : "Reading view"}
            icon={reading ? Pencil : BookOpenText}
            onClick={() => setReading(!reading)}
          />
        )}
        {!personal && !item.trashed && (
          <IconButton
            label={`Access: ${levels[item.access].label}`}
            icon={levels[item.access].icon}
            onClick={accessAction(item).run}
          />
        )}
        <CommentsButton id={id} />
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
        tabIndex={writable || scrollsItself ? undefined : 0}
        className={`flex min-h-0 flex-1 flex-col ${scrollsItself ? "" : "overflow-y-auto"}`}
      >
        {kind !== "fact" && (
          <Heading
            item={item}
            draft={draft}
            writable={writable}
            compact={scrollsItself}
            fresh={fresh && !isChat}
            onEnter={focusText}
          />
        )}
        {kind === "conversation" && (
          <Conversation item={item} browsing={browsing} writable={writable} fresh={fresh && isChat} />
        )}
        {kind === "table" && <TableView id={id} writable={writable} />}
        {!scrollsItself && reading !== undefined && (
          <div className="column">
            <Page item={item} draft={draft} writable={writable} editing={writable && hasText && !reading} />
          </div>
        )}
      </div>
      <Comments id={id} writable={writable} />
      {item.warnings.map((warning) => (
        <Notice key={warning} bar tone="warn">
          {warning}
        </Notice>
      ))}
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
