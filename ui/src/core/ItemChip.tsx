import type { Reference } from "../backend/commands";
import { Chip } from "../controls/Chip";
import { type Opened, reveal } from "../navigation/route";
import { kindOf, titleOf } from "./kinds";
import { useData } from "./queries";

type ItemChipProps = {
  item: Reference;
  message?: string | null;
  passage?: Opened["passage"];
  onRemove?: () => unknown;
};

/** Leads to the item, unless it is a built-in, which has no page. */
export function ItemChip({ item, message, passage, onRemove }: ItemChipProps) {
  const builtIn = useData("starter.list", {}).data?.some(({ id }) => id === item.id);
  const onOpen = builtIn ? undefined : () => reveal(item, { message: message ?? undefined, passage });
  return <Chip label={titleOf(item)} icon={kindOf(item.kind).icon} onOpen={onOpen} onRemove={onRemove} />;
}
