import { useStore } from "../controls/store";
import { route, show } from "./route";
import type { Tab } from "./sections";

/** Takes the title's place in a pane's header. */
export function SectionTabs({ title, tabs }: { title: string; tabs: Tab[] }) {
  const { type } = useStore(route).view;
  return (
    <div role="group" aria-label={title} className="-ml-2.5 flex min-w-0 flex-1 gap-0.5">
      <h1 className="sr-only">{title}</h1>
      {tabs.map(({ view, label }) => (
        <button
          key={label}
          type="button"
          aria-current={view.type === type ? "page" : undefined}
          onClick={() => show(view)}
          className="h-7 shrink-0 rounded-md px-2.5 font-medium text-soft hover:bg-hover hover:text-ink aria-[current]:bg-chosen aria-[current]:text-ink"
        >
          {label}
        </button>
      ))}
    </div>
  );
}
