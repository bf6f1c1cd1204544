import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";

type Tab = { id: string; label: string; content: ReactNode };

/** Takes `false` in place of a tab that this person has no use for. */
export function Tabs({ label, initial, tabs }: { label: string; initial?: string; tabs: Array<Tab | false> }) {
  const shown = tabs.filter((tab) => tab !== false);
  return (
    <Radix.Root defaultValue={(shown.find((tab) => tab.id === initial) ?? shown[0])?.id}>
      <Radix.List aria-label={label} className="flex gap-5 border-b">
        {shown.map((tab) => (
          <Radix.Trigger
            key={tab.id}
            value={tab.id}
            className="-mb-px border-b-2 border-transparent pb-2 font-medium whitespace-nowrap text-soft hover:text-ink aria-selected:border-accent aria-selected:text-ink"
          >
            {tab.label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {shown.map((tab) => (
        <Radix.Content key={tab.id} value={tab.id} tabIndex={-1} className="grid grid-cols-1 gap-4 pt-4 outline-none">
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
