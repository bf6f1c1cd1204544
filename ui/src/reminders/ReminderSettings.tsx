import { AlarmClock, Check, Undo2 } from "lucide-react";
import type { SaveReminder } from "../backend/commands";
import { Button } from "../controls/Button";
import { FieldGrid, Properties } from "../controls/Form";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { MemberField } from "../schedules/MemberField";
import { ScheduleFields, tomorrowMorning } from "../schedules/ScheduleFields";
import { Due } from "./ReminderList";

export function ReminderSettings({ id, writable }: { id: string; writable: boolean }) {
  const { data: reminder, error } = useData("reminder.show", { id });
  if (!reminder) return <FailureNote error={error} />;
  const { schedule, assignee, done } = reminder;
  const save = (change: SaveReminder) => perform("reminder.save", { id, ...change });
  return (
    <Properties disabled={!writable}>
      <div className="flex flex-wrap items-center gap-2">
        <p className="flex-1 font-medium">
          <Due reminder={reminder} />
        </p>
        {!schedule && (
          <Button icon={AlarmClock} onClick={() => save({ schedule: tomorrowMorning() })}>
            Set a time
          </Button>
        )}
        <Button icon={done ? Undo2 : Check} onClick={() => save({ done: !done })}>
          {done ? "Not done" : "Mark as done"}
        </Button>
      </div>
      <FieldGrid>
        {schedule && <ScheduleFields schedule={schedule} onSave={(next) => save({ schedule: next })} />}
        <MemberField label="For" value={assignee} onChange={(name) => save({ assignee: name })} />
      </FieldGrid>
    </Properties>
  );
}
