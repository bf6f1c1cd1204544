import { ChevronDown } from "lucide-react";
import { OptionButton } from "../controls/Button";
import { named } from "../controls/Field";
import { Menu, MenuChoice } from "../controls/Menu";
import { useData } from "../core/queries";
import { type ItemsView, show, viewKey } from "../navigation/route";
import { libraryKinds, listingOf } from "./views";

const views: ItemsView[] = [
  { type: "all" },
  ...libraryKinds.map((value) => ({ type: "kind" as const, value })),
  { type: "archived" },
  { type: "trash" },
];

export function LibraryFilters({ view }: { view: ItemsView }) {
  const tags = useData("item.tags", {}).data ?? [];
  const tag = view.type === "tag" ? view.value : "";
  const trigger = (
    <OptionButton on={!!tag} aria-label={tag ? `Tag: ${tag}` : "Tag"} className="max-w-40 gap-0.5! text-xs">
      <bdi className="truncate">{tag || "Tag"}</bdi>
      <ChevronDown className="-mr-1 size-3" />
    </OptionButton>
  );
  return (
    <div role="group" aria-label="Show" className="flex shrink-0 flex-wrap gap-px border-b px-2 py-1.5">
      {views.map((other) => {
        const on = viewKey(other) === viewKey(view);
        return (
          <OptionButton key={viewKey(other)} on={on} aria-pressed={on} className="text-xs" onClick={() => show(other)}>
            {other.type === "all" ? "All" : listingOf(other).title}
          </OptionButton>
        );
      })}
      {tags.length > 0 && (
        <Menu align="start" trigger={trigger}>
          <MenuChoice value={tag} options={named(tags)} onChange={(value) => show({ type: "tag", value })} />
        </Menu>
      )}
    </div>
  );
}
