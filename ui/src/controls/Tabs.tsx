import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";

type Tab = { id: string; label: string; content: ReactNode };
type TabsProps = { label: string; initial?: string; orientation?: keyof typeof layouts; tabs: Array<Tab | false> };

const layouts = {
  horizontal: {
    root: "",
    list: "flex gap-5 border-b",
    tab: "-mb-px border-b-2 border-transparent pb-2 aria-selected:border-accent",
    page: "pt-4",
  },
  vertical: {
    root: "-mx-5 -mb-5 flex h-[min(36rem,100vh-2*max(1rem,20vh-6rem)-3.75rem)] border-t",
    list: "flex w-44 shrink-0 flex-col gap-0.5 overflow-y-auto border-r bg-panel p-2",
    tab: "h-8 shrink-0 rounded-md px-3 text-start hover:bg-hover aria-selected:bg-chosen",
    page: "min-w-0 flex-1 content-start overflow-y-auto p-5",
  },
};

/** Takes `false` in place of a tab that this person has no use for. */
export function Tabs({ label, initial, orientation = "horizontal", tabs }: TabsProps) {
  const shown = tabs.filter((tab) => tab !== false);
  const layout = layouts[orientation];
  return (
    <Radix.Root
      orientation={orientation}
      defaultValue={(shown.find((tab) => tab.id === initial) ?? shown[0])?.id}
      className={layout.root}
    >
      <Radix.List aria-label={label} className={layout.list}>
        {shown.map((tab) => (
          <Radix.Trigger
            key={tab.id}
            value={tab.id}
            className={`font-medium whitespace-nowrap text-soft hover:text-ink aria-selected:text-ink ${layout.tab}`}
          >
            {tab.label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {shown.map((tab) => (
        <Radix.Content
          key={tab.id}
          value={tab.id}
          tabIndex={-1}
          className={`grid grid-cols-1 gap-4 outline-none ${layout.page}`}
        >
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
