import { Play } from "lucide-react";
import type { SaveRoutine } from "../backend/commands";
import { Button } from "../controls/Button";
import { FieldGrid, Properties } from "../controls/Form";
import { Switch } from "../controls/Switch";
import { Time } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { flushDrafts } from "../drafts/drafts";
import { MemberField } from "../schedules/MemberField";
import { ScheduleFields, tomorrowMorning } from "../schedules/ScheduleFields";
import { LastOutput } from "./LastOutput";
import { Consent, ModelField, TargetField } from "./parts";
import { RoutineAttachments } from "./RoutineAttachments";

export function RoutineSettings({ id, writable }: { id: string; writable: boolean }) {
  const { data: routine, error } = useData("routine.show", { id });
  const running = useCommand("routine.run");
  if (!routine) return <FailureNote error={error} />;
  const save = (change: SaveRoutine) => perform("routine.save", { id, ...change });
  const schedule = routine.enabled ? routine.schedule : null;

  async function run() {
    await flushDrafts();
    await running.run({ id });
  }

  return (
    <>
      <Consent automation={routine} />
      {routine.last_run && <LastOutput routine={id} job={routine.last_run} />}
      <Properties disabled={!writable}>
        <FieldGrid>
          <TargetField
            automation={routine}
            conversations
            none="Only this page"
            onChange={(target) => save({ target })}
          />
          <ModelField automation={routine} onChange={(model) => save({ model })} />
        </FieldGrid>
        <RoutineAttachments routine={routine} />
        <Switch
          label="Let it look things up"
          description="It can search and read this workspace, and can change nothing."
          checked={routine.tools}
          onChange={(tools) => save({ tools })}
        />
        <Switch
          label="Run on a schedule"
          description="While Coterie is open. A missed run is made up once."
          checked={schedule !== null}
          onChange={(enabled) =>
            save({ enabled, schedule: routine.schedule ?? { ...tomorrowMorning(), repeat: "daily" } })
          }
        />
        {schedule && (
          <FieldGrid>
            <ScheduleFields schedule={schedule} onSave={(next) => save({ schedule: next })} />
            <MemberField label="Run by" value={routine.runner} onChange={(runner) => save({ runner })} />
          </FieldGrid>
        )}
        <FailureNote error={running.error} />
        <div className="flex items-center justify-between gap-3 border-t pt-3">
          <p className="caption">
            {routine.next_run ? (
              <>
                Next run: <Time at={routine.next_run} exact />
              </>
            ) : (
              "No run is planned."
            )}
          </p>
          <Button icon={Play} disabled={!routine.agreed} busy={running.pending} onClick={run}>
            Run now
          </Button>
        </div>
      </Properties>
    </>
  );
}
