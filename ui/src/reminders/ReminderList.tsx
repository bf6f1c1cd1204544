import { AlarmClock, CircleCheck, Repeat } from "lucide-react";
import { useState } from "react";
import type { Reminder } from "../backend/commands";
import { useStore } from "../controls/store";
import { VirtualList } from "../controls/VirtualList";
import { Time } from "../controls/wording";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { open, route } from "../navigation/route";
import { useListBeside } from "../navigation/sections";

export function Due({ reminder: { done, due, overdue } }: { reminder: Reminder }) {
  if (done || !due) return done ? "Done" : "No time is set";
  return (
    <span className={overdue ? "text-danger" : undefined}>
      {overdue ? "Was due" : "Due"} <Time at={due} exact />
    </span>
  );
}

function ReminderRow({ reminder }: { reminder: Reminder }) {
  const { personal } = useWorkspace();
  const Icon = reminder.done ? CircleCheck : AlarmClock;
  return (
    <>
      <div className="flex items-center gap-2">
        <Icon className="text-soft" />
        <bdi className={`truncate font-medium ${reminder.done ? "text-soft line-through" : ""}`}>
          {titleOf(reminder)}
        </bdi>
        {reminder.schedule?.repeat && <Repeat aria-label="Repeats" className="size-3 text-soft" />}
      </div>
      <p className="caption mt-0.5 truncate pl-6">
        <Due reminder={reminder} />
        {!personal && (
          <>
            {" "}
            · <bdi>{reminder.assignee}</bdi>
          </>
        )}
      </p>
    </>
  );
}

/** Soonest first, where every other list has the newest. */
export function ReminderList() {
  const reminders = useData("reminder.list", {}).data ?? [];
  const [{ opened }, beside] = [useStore(route), useListBeside()];
  const [cursor, setCursor] = useState(-1);
  const openAt = (index: number) => reminders[index] && open({ id: reminders[index].id });
  return (
    <VirtualList
      label="Reminders"
      count={reminders.length}
      rowHeight={54}
      chosen={beside ? reminders.findIndex(({ id }) => id === opened?.id) : cursor}
      onChoose={beside ? openAt : setCursor}
      onActivate={openAt}
    >
      {(index) => reminders[index] && <ReminderRow reminder={reminders[index]} />}
    </VirtualList>
  );
}
