import { ChevronDown, Lock, Users } from "lucide-react";
import { useLayoutEffect } from "react";
import { levels } from "../access/levels";
import type { ItemSummary } from "../backend/commands";
import { Menu, MenuChoice, MenuHeading } from "../controls/Menu";
import { counted } from "../controls/wording";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { changePrivacy, privacy, useFolderOfNewChat } from "../drafts/resuming";
import { unsentKey, unsentText, unsentUploads } from "../drafts/unsent";
import { openDialog } from "../navigation/dialogs";
import { unborn } from "./choices";

const style =
  "caption flex h-6 max-w-3/5 min-w-0 shrink-0 items-center gap-1.5 rounded-md px-1.5 hover:bg-hover hover:text-ink";

/** Who can read an item, or with none what lies at the top level. */
function useReaders(id: string | undefined): string | undefined {
  const { name, members, me, personal } = useWorkspace();
  const readers = useData("access.show", { id: id ?? "" }, { enabled: !!id && !personal }).data?.readers;
  if (id && !readers) return undefined;
  const others = readers?.filter((reader) => reader !== me);
  if (!others || (others.length + 1 >= members && members > 1)) return `Everyone in ${name}`;
  if (others.length === 0) return "Only you";
  return `You and ${others.length === 1 ? others[0] : counted(others.length, "other")}`;
}

export function Audience({ item }: { item: ItemSummary }) {
  const readers = useReaders(item.access === "open" ? undefined : item.id);
  const { icon: Icon } = levels[item.access];
  if (useWorkspace().personal || !readers) return null;
  return (
    <button type="button" className={style} onClick={() => openDialog({ name: "access", item })}>
      <Icon className="size-3.5" />
      <bdi className="truncate">{readers} can read this</bdi>
    </button>
  );
}

/** For a chat that is yet to be made, in this folder or at the top level. */
export function AudienceChoice({ folder }: { folder: string | undefined }) {
  const isPrivate = useFolderOfNewChat(folder) === "private";
  const readers = useReaders(folder) ?? "Those who can read the folder";
  const place = useData("item.list", { kind: "folder" }).data?.find(({ id }) => id === folder);
  const where = place ? `, in ${titleOf(place)}` : "";
  const Icon = isPrivate || place?.access === "private" ? Lock : Users;
  const { personal } = useWorkspace();
  const narrow = !personal && place?.access !== "open" ? folder : undefined;
  useLayoutEffect(() => {
    const [key, { begunIn }] = [unsentKey(unborn), privacy.get()];
    const isBound = begunIn && (unsentText(key)?.trim() || unsentUploads(key).length > 0);
    if (!isBound && begunIn !== narrow) changePrivacy({ begunIn: narrow });
  }, [narrow]);
  if (personal) return place && <bdi className="caption truncate">In {titleOf(place)}</bdi>;
  const trigger = (
    <button type="button" className={style}>
      <Icon className="size-3.5" />
      <bdi className="truncate">
        {isPrivate ? "Private: only you will read this" : `${readers} will read this${where}`}
      </bdi>
      <ChevronDown className="size-3" />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <MenuHeading>Who reads this chat</MenuHeading>
      <MenuChoice
        value={isPrivate ? "private" : "shared"}
        options={[
          ["shared", readers + where],
          ["private", "Private"],
        ]}
        onChange={(chosen) => changePrivacy({ startsPrivate: chosen === "private", begunIn: narrow })}
      />
    </Menu>
  );
}
