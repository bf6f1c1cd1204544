import { useMemo } from "react";
import type { Repeat, Schedule } from "../backend/commands";
import { named, type Options, SavingField, SelectField } from "../controls/Field";
import { useRevising } from "../controls/useRevising";
import { dayFromToday } from "../controls/wording";

const repeats: Options<Repeat | ""> = [
  ["", "Once"],
  ["hourly", "Every hour"],
  ["daily", "Every day"],
  ["weekdays", "Every weekday"],
  ["weekly", "Every week"],
  ["monthly", "Every month"],
  ["yearly", "Every year"],
];

/** What a new schedule starts as. */
export function tomorrowMorning(): Schedule {
  return { start: `${dayFromToday(1)}T09:00` };
}

type ScheduleFieldsProps = { schedule: Schedule; onSave: (schedule: Schedule) => Promise<unknown> };

export function ScheduleFields({ schedule, onSave }: ScheduleFieldsProps) {
  const parts = useMemo(() => {
    const [day = "", time = ""] = schedule.start.split("T");
    return { day, time: time.slice(0, 5), zone: schedule.zone, repeat: schedule.repeat };
  }, [schedule]);
  const change = useRevising(parts, ({ day, time, ...rest }) => onSave({ start: `${day}T${time}`, ...rest }));
  return (
    <>
      <SavingField label="Date" type="date" value={parts.day} onSave={(day) => change({ day })} />
      <SavingField
        label="Time"
        placeholder="09:00"
        value={parts.time}
        onSave={(time) => change({ time: time.trim().padStart(5, "0") })}
      />
      <SelectField
        label="Repeats"
        value={parts.repeat ?? ""}
        onChange={(repeat) => change({ repeat: repeat || null })}
        options={repeats}
      />
      <SelectField
        label="Time zone"
        value={parts.zone ?? ""}
        onChange={(zone) => change({ zone })}
        options={named(Intl.supportedValuesOf("timeZone"), parts.zone)}
      />
    </>
  );
}
