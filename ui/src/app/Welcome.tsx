// What lies above the composer of a new chat.
import { Plus, UserPlus } from "lucide-react";
import { OptionButton } from "../controls/Button";
import { Keys } from "../controls/keys";
import { type Action, entryStyle } from "../controls/Menu";
import { iconOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { importAction } from "../items/creation";
import { usePeriods } from "../items/periods";
import { recentChats } from "../items/views";
import { openDialog } from "../navigation/dialogs";
import { reveal } from "../navigation/route";
import { paletteAction } from "./actions";

export function FirstSteps() {
  const { personal, rights, members } = useWorkspace();
  const alone = useData("workspace.list", {}).data?.length === 1;
  const steps: Array<Action | false> = [
    usePeriods(recentChats).count === 0 && { ...importAction, label: "Import chats or notes" },
    !personal &&
      rights.administer &&
      members === 1 && { label: "Invite people", icon: UserPlus, run: () => openDialog({ name: "share" }) },
    alone && { label: "New shared workspace", icon: Plus, run: () => openDialog({ name: "create" }) },
    { ...paletteAction, label: "All commands" },
  ];
  return (
    <div data-pane className="flex flex-wrap justify-center gap-1">
      {steps
        .filter((step) => step !== false)
        .map(({ label, icon, keys, run }) => (
          <OptionButton key={label} icon={icon} onClick={run}>
            {label}
            {keys && <Keys keys={keys} />}
          </OptionButton>
        ))}
    </div>
  );
}

const latestItems = { archived: false, everyday: true, except_kinds: ["conversation", "folder"], limit: 3 };

/** What a team has been working on beside its chats, which the sidebar has. */
export function Latest() {
  const items = useData("item.list", latestItems).data ?? [];
  if (items.length === 0) return null;
  return (
    <div role="group" aria-label="Lately in this workspace" data-pane="column">
      <p className="caption px-2 pb-1 font-medium">Lately in this workspace</p>
      {items.map((item) => {
        const Icon = iconOf(item);
        return (
          <button
            key={item.id}
            type="button"
            onClick={() => reveal(item)}
            className={`${entryStyle} w-full hover:bg-hover focus-visible:outline-solid`}
          >
            <Icon className="text-soft" />
            <bdi className="truncate">{titleOf(item)}</bdi>
            <bdi className="caption ml-auto max-w-2/5 shrink-0 truncate">{item.edited_by}</bdi>
          </button>
        );
      })}
    </div>
  );
}
