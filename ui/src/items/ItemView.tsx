import { BookOpenText, Pencil, Tag } from "lucide-react";
import { useRef, useState } from "react";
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
import { FindBar } from "../core/FindBar";
import { iconOf, isKnownKind, kindOf } from "../core/kinds";
import { useWorkspace } from "../core/workspace";
import type { Draft } from "../drafts/draft";
import { useDraft } from "../drafts/drafts";
import { BackButton } from "../navigation/BackButton";
import type { Opened } from "../navigation/route";
import { ExclusionNote } from "../recall/exclusion";
import { TableView } from "../tables/TableView";
import { accessAction, pinAction } from "./actions";
import { Backlinks } from "./Backlinks";
import { pathOf, useFolders } from "./folders";
import { Heading, Title } from "./Heading";
import { ItemMenu } from "./ItemMenu";
import { Page } from "./Page";
import { Tags } from "./Tags";
import { useReading } from "./useReading";

function SaveState({ draft }: { draft: Draft }) {
  const { unsaved, failure } = useStore(draft.state);
  return (
    <span className={`px-1.5 text-xs ${failure ? "text-danger" : "text-soft"}`}>
      {failure ? "Not saved" : unsaved ? "Saving…" : "Saved"}
    </span>
  );
}

/** A chat's title is beside it, and then it says only what is unusual. */
function Place({ item, brief }: { item: Item; brief: boolean }) {
  const parent = useFolders().find(({ folder }) => folder.id === item.parent);
  const Icon = iconOf(item);
  const usual = !brief && capitalised(kindOf(item.kind).name);
  const place = [
    parent ? pathOf(parent) : item.shared_by ? `Shared / ${item.shared_by}` : usual,
    item.archived && "Archived",
  ].filter(Boolean);
  return (
    <p className={`flex min-w-0 items-center gap-2 text-soft ${brief ? "max-w-2/5 shrink-0" : "flex-1"}`}>
      <Icon />
      {place.length > 0 && (
        <bdi className="truncate">
          {place.join(" · ")}
          {brief && " /"}
        </bdi>
      )}
    </p>
  );
}

export function ItemView({
  item,
  opened: { fresh = false, comment },
  browsing,
}: {
  item: Item;
  opened: Opened;
  browsing: Browsing;
}) {
  const { rights, personal } = useWorkspace();
  const draft = useDraft(item);
  const [reading, setReading] = useReading(item, fresh);
  const [tagging, setTagging] = useState(false);
  const content = useRef<HTMLDivElement>(null);
  const { id, kind } = item;
  const { hasText = false } = kindOf(kind);
  const known = isKnownKind(kind);
  const writable = rights.write && item.writable && !item.trashed && known;
  const isChat = kind === "conversation";
  const scrollsItself = isChat || kind === "table";
  const pin = pinAction([item]);
  const focusText = () => content.current?.querySelector<HTMLElement>(".cm-content, [data-composer]")?.focus();
  return (
    <>
      <PaneHeader>
        <BackButton />
        <Place item={item} brief={isChat} />
        {isChat && (
          <Title
            draft={draft}
            writable={writable}
            fresh={false}
            className="h-7 min-w-0 flex-1 truncate rounded-md px-1.5 leading-7 focus:bg-hover enabled:hover:bg-hover"
            onEnter={focusText}
          />
        )}
        {isChat && writable && (
          <IconButton label="Tags" icon={Tag} aria-pressed={tagging} onClick={() => setTagging(!tagging)} />
        )}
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
        {writable && <IconButton label={pin.label} icon={pin.icon} onClick={pin.run} />}
        <ItemMenu label="Item actions" items={[item]} />
      </PaneHeader>
      {isChat && (
        <div
          data-pane
          className="caption flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b px-4 py-1.5 empty:hidden"
        >
          <ExclusionNote item={item} />
          <Tags item={item} writable={tagging} autoFocus />
        </div>
      )}
      <FindBar />
      <div
        ref={content}
        tabIndex={writable || scrollsItself ? undefined : 0}
        className={`flex min-h-0 flex-1 flex-col ${scrollsItself ? "" : "overflow-y-auto"}`}
      >
        {kind !== "fact" && !isChat && (
          <Heading
            item={item}
            draft={draft}
            writable={writable}
            compact={scrollsItself}
            fresh={fresh}
            onEnter={focusText}
          />
        )}
        {isChat && <Conversation item={item} browsing={browsing} writable={writable} fresh={fresh} />}
        {kind === "table" && <TableView id={id} writable={writable} />}
        {!scrollsItself && reading !== undefined && (
          <div className="column">
            <Page item={item} draft={draft} writable={writable} editing={writable && hasText && !reading} />
          </div>
        )}
      </div>
      {!isChat && <Backlinks id={id} />}
      <Comments id={id} sought={comment} writable={writable} />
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
