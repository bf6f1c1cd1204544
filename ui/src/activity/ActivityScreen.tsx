import { useVirtualizer } from "@tanstack/react-virtual";
import {
  Activity as Pulse,
  KeyRound,
  type LucideIcon,
  Pencil,
  Settings2,
  Share2,
  ShieldAlert,
  Users,
} from "lucide-react";
import { useRef, useState } from "react";
import type { Activity } from "../backend/commands";
import { Button } from "../controls/Button";
import { named, type Options, Select } from "../controls/Field";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader } from "../controls/Pane";
import { Time } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useMembers, useWorkspace } from "../core/workspace";
import { SectionTabs } from "../navigation/SectionTabs";
import { inboxTabs } from "../navigation/sections";

type Category = Activity["category"];

const pageSize = 200;
const rowHeight = 44;
const icons: Record<Category, LucideIcon> = {
  membership: Users,
  sharing: Share2,
  keys: KeyRound,
  content: Pencil,
  workspace: Settings2,
  rejected: ShieldAlert,
};
const categories: Options<Category | ""> = [
  ["", "All activity"],
  ["content", "Content"],
  ["membership", "Members"],
  ["sharing", "Sharing"],
  ["workspace", "Workspace"],
  ["keys", "Keys"],
  ["rejected", "Rejected changes"],
];

function Entry({ entry: { at, by, action, target, category, id } }: { entry: Activity }) {
  const { rights } = useWorkspace();
  const Icon = icons[category];
  return (
    <div className="flex h-full items-center gap-3 border-b">
      <Icon className={category === "rejected" ? "text-warn" : "text-soft"} />
      <p className="min-w-0 flex-1 truncate" title={`${by} ${action} ${target}`}>
        <bdi className="font-medium">{by}</bdi> <span className="text-soft">{action}</span> <bdi>{target}</bdi>
      </p>
      {rights.administer && action === "set aside" && id && (
        <Button onClick={() => perform("activity.take_in", { id })}>Take in</Button>
      )}
      <span className="caption">
        <Time at={at} exact />
      </span>
    </div>
  );
}

export function ActivityScreen() {
  const [by, setBy] = useState("");
  const [category, setCategory] = useState<Category | "">("");
  const [limit, setLimit] = useState(pageSize);
  const { data, error } = useData(
    "activity",
    { by: by || undefined, category: category || undefined, limit },
    { keepPrevious: true },
  );
  // Former members are in the log though not in the list.
  const people = [...useMembers().map(({ name }) => name), ...(data ?? []).map((entry) => entry.by)].filter(Boolean);
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: data?.length ?? 0,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    onChange: ({ range }) => range && range.endIndex >= limit - 20 && setLimit(limit * 2),
  });
  return (
    <ContentPane label="Activity">
      <PaneHeader>
        <SectionTabs title="Inbox" tabs={inboxTabs} />
        <Select
          aria-label="Person"
          className="mr-1 max-w-36"
          value={by}
          onChange={setBy}
          options={[["", "Everyone"], ...named(people, by)]}
        />
        <Select aria-label="Kind of activity" value={category} onChange={setCategory} options={categories} />
      </PaneHeader>
      <FailureNote error={error} />
      <div ref={scroller} tabIndex={0} className="flex min-h-0 flex-1 flex-col overflow-y-auto -outline-offset-2">
        {data?.length === 0 && (
          <EmptyState icon={Pulse} title="Nothing to show" text="Try another person or kind of activity." />
        )}
        <ul className="relative shrink-0" style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => (
            <li key={index} className="column absolute inset-x-0" style={{ top: start, height: rowHeight }}>
              {data?.[index] && <Entry entry={data[index]} />}
            </li>
          ))}
        </ul>
      </div>
    </ContentPane>
  );
}
