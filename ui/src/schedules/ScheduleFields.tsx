import type { Repeat, Schedule } from "../backend/commands";
import { named, type Options, SavingField, SelectField } from "../controls/Field";

const repeats: Options<Repeat | ""> = [
  ["", "Once"],
  ["hourly", "Every hour"],
  ["daily", "Every day"],
  ["weekdays", "Every weekday"],
  ["weekly", "Every week"],
  ["monthly", "Every month"],
  ["yearly", "Every year"],
];
const zones = Intl.supportedValuesOf("timeZone");

/** What a new schedule starts as. */
export function tomorrowMorning(): Schedule {
  const now = new Date();
  const day = new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + 1)).toISOString().slice(0, 10);
  return { start: `${day}T09:00` };
}

type ScheduleFieldsProps = { schedule: Schedule; onSave: (schedule: Schedule) => Promise<unknown> };

export function ScheduleFields({ schedule, onSave }: ScheduleFieldsProps) {
  const [day = "", time = ""] = schedule.start.split("T");
  const change = (part: Partial<Schedule>) => onSave({ ...schedule, ...part });
  return (
    <>
      <SavingField label="Date" type="date" value={day} onSave={(next) => change({ start: `${next}T${time}` })} />
      <SavingField
        label="Time"
        placeholder="09:00"
        value={time.slice(0, 5)}
        onSave={(next) => change({ start: `${day}T${next.trim().padStart(5, "0")}` })}
      />
      <SelectField
        label="Repeats"
        value={schedule.repeat ?? ""}
        onChange={(repeat) => change({ repeat: repeat || null })}
        options={repeats}
      />
      <SelectField
        label="Time zone"
        value={schedule.zone ?? ""}
        onChange={(zone) => change({ zone })}
        options={named(zones, schedule.zone)}
      />
    </>
  );
}
