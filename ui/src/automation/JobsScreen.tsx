import { ListChecks } from "lucide-react";
import { useState } from "react";
import { Button } from "../controls/Button";
import { Select } from "../controls/Field";
import { MeasuredList } from "../controls/MeasuredList";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader } from "../controls/Pane";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { show } from "../navigation/route";
import { SectionTabs } from "../navigation/SectionTabs";
import { assistantTabs } from "../navigation/sections";
import { JobView } from "./JobView";

const pageSize = 200;

export function JobsScreen() {
  const [shown, setShown] = useState<"all" | "alerts">("all");
  const [limit, setLimit] = useState(pageSize);
  const { data: jobs, error } = useData("job.list", { alerts_only: shown === "alerts", limit }, { keepPrevious: true });
  return (
    <ContentPane label="Runs">
      <PaneHeader>
        <SectionTabs title="Assistant" tabs={assistantTabs} />
        {jobs?.length === limit && (
          <Button tone="quiet" onClick={() => setLimit(limit * 2)}>
            Include older
          </Button>
        )}
        <Select
          aria-label="Which runs"
          value={shown}
          onChange={setShown}
          options={[
            ["all", "All runs"],
            ["alerts", "Alerts only"],
          ]}
        />
      </PaneHeader>
      <FailureNote error={error} />
      {jobs?.length === 0 && (
        <EmptyState
          icon={ListChecks}
          title={shown === "all" ? "Nothing has run yet" : "No alerts"}
          text="Each run of an agent or a routine shows up here, with what it cost."
        >
          <Button onClick={() => show({ type: "automations" })}>Go to automations</Button>
        </EmptyState>
      )}
      {!!jobs?.length && (
        <MeasuredList label="Runs" entries={jobs}>
          {(job) => <JobView job={job} />}
        </MeasuredList>
      )}
    </ContentPane>
  );
}
