import { Ellipsis } from "lucide-react";
import { Fragment, type KeyboardEvent, type MouseEvent, useEffect } from "react";
import type { ItemSummary, WorkspaceDetail } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { type Action, Menu, MenuActions, MenuHeading, MenuSeparator, type Point, PointMenu } from "../controls/Menu";
import { Store, useStore } from "../controls/store";
import { counted } from "../controls/wording";
import { useWorkspace } from "../core/workspace";
import { useExclusion } from "../recall/exclusion";
import { changingActions, itemActionGroups } from "./actions";

function useItemActions(items: ItemSummary[]): Action[][] {
  const workspace = useWorkspace();
  const only = items.length === 1 ? items[0] : undefined;
  const exclusion = useExclusion(only);
  const groups = only ? itemActionGroups(only, workspace, exclusion) : [changingActions(items, workspace)];
  return groups.filter((group) => group.length > 0);
}

function Grouped({ actions }: { actions: Action[][] }) {
  return actions.map((group, index) => (
    <Fragment key={index}>
      {index > 0 && <MenuSeparator />}
      <MenuActions actions={group} />
    </Fragment>
  ));
}

export function ItemMenu({ label, items }: { label: string; items: ItemSummary[] }) {
  const actions = useItemActions(items);
  return (
    actions.length > 0 && (
      <Menu trigger={<IconButton label={label} icon={Ellipsis} />}>
        <Grouped actions={actions} />
      </Menu>
    )
  );
}

/** The items that have been clicked with the right button. */
export const pointedAt = new Store<{ items: ItemSummary[]; at: Point } | null>(null);

export function PointedMenu() {
  const pointed = useStore(pointedAt);
  const actions = useItemActions(pointed?.items ?? []);
  // The lock takes every screen away, and nothing that was on it may stay in memory.
  useEffect(() => () => pointedAt.set(null), []);
  if (!pointed) return null;
  const { items, at } = pointed;
  return (
    <PointMenu key={`${at.x} ${at.y}`} label="Actions" at={at} onClose={() => pointedAt.set(null)}>
      {items.length > 1 && <MenuHeading>{counted(items.length, "item")}</MenuHeading>}
      {actions.length === 0 && <MenuHeading>You may read these, and not change them.</MenuHeading>}
      <Grouped actions={actions} />
    </PointMenu>
  );
}

/** F2 and Delete, which on a Mac is Command and Backspace too. */
export function runItemKey(event: KeyboardEvent, items: ItemSummary[], workspace: WorkspaceDetail): void {
  const key = event.key === "Backspace" && event.metaKey ? "Delete" : event.key;
  const action = changingActions(items, workspace).find(({ keys }) => keys === key);
  if (!action) return;
  event.preventDefault();
  if (!event.repeat) action.run();
}

/** Gives a button that stands for an item its menu and its keys. */
export function itemGestures(item: ItemSummary, workspace: WorkspaceDetail) {
  return {
    onContextMenu: ({ clientX: x, clientY: y }: MouseEvent) => pointedAt.set({ items: [item], at: { x, y } }),
    onKeyDown: (event: KeyboardEvent) => runItemKey(event, [item], workspace),
  };
}
