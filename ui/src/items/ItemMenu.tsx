import { Ellipsis } from "lucide-react";
import type { ItemSummary } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { useWorkspace } from "../core/workspace";
import { useExclusion } from "../recall/exclusion";
import { itemActions } from "./actions";

export function ItemMenu({ label, item }: { label: string; item: ItemSummary }) {
  const actions = itemActions(item, useWorkspace(), useExclusion(item));
  return (
    actions.length > 0 && (
      <Menu trigger={<IconButton label={label} icon={Ellipsis} />}>
        <MenuActions actions={actions} />
      </Menu>
    )
  );
}
